using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>One comparison; a chain is several.</summary>
/// <param name="Text">As the user wrote it, in plain symbols.</param>
/// <param name="Margin">Zero when an equality holds; at least zero when an inequality does.</param>
/// <param name="IsEquality">Whether it is <c>==</c>.</param>
internal sealed record Relation(string Text, Formula Margin, bool IsEquality)
{
    /// <summary>For one of several that a clause or a list gives, which one: <c> for j = 2</c>.</summary>
    public string Instance { get; init; } = "";

    /// <summary>The further margins that make it hold on the move into a step.</summary>
    public IReadOnlyList<Formula> Swept { get; init; } = [];

    /// <summary>By how much it fails to hold.</summary>
    public Formula Violation => IsEquality ? Formulas.Abs(Margin) : Shortfall([Margin]);

    /// <summary>By how much it fails to hold at the worst point of the move into a step.</summary>
    public Formula SweptViolation => Shortfall([Margin, .. Swept]);

    private static Formula.Extremum Shortfall(Formula[] margins) =>
        new(isMax: true, [new Formula.Number(0), .. margins.Select(Formulas.Negate)]);
}
