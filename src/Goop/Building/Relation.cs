namespace Goop.Building;

/// <summary>A comparison of expressions, to be required or wished for.</summary>
public sealed class Relation
{
    private readonly string comparison;
    private readonly Expression[] sides;

    internal Relation(string comparison, params Expression[] sides)
    {
        this.comparison = comparison;
        this.sides = sides;
    }

    /// <summary>The relation as a shared constraint would spell it.</summary>
    public override string ToString() => Write(symbol => symbol.FullName);

    internal string Write(Func<Symbol, string> spell) =>
        string.Join($" {comparison} ", sides.Select(side => side.Write(spell)));
}

internal sealed record Requirement(IReadOnlyList<Relation> Relations, string? Name, At? At);
