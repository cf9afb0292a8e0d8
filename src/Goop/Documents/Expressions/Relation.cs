using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>One comparison; a chain is several.</summary>
/// <param name="Text">As the user wrote it, in plain symbols.</param>
/// <param name="Margin">Zero when an equality holds; at least zero when an inequality does.</param>
/// <param name="IsEquality">Whether it is <c>==</c>.</param>
internal sealed record Relation(string Text, Formula Margin, bool IsEquality)
{
    /// <summary>By how much it fails to hold.</summary>
    public Formula Violation => IsEquality
        ? Formulas.Abs(Margin)
        : new Formula.Extremum(IsMax: true, [new Formula.Number(0), Formulas.Negate(Margin)]);
}
