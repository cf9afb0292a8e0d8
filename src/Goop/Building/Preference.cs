namespace Goop.Building;

/// <summary>One wish of a player. Add a name, steps or a tolerance by <c>with</c>, or as it is made.</summary>
public sealed record Preference
{
    private Preference(string goal, string? name, At? at)
    {
        Goal = goal;
        Name = name;
        At = at;
    }

    /// <summary>What results call it.</summary>
    public string? Name { get; init; }

    /// <summary>The steps over which it is summed; null for all.</summary>
    public At? At { get; init; }

    /// <summary>How much of it, in its own units, the preferences below it may spend; null for none.</summary>
    public double? Tolerance { get; init; }

    internal string Goal { get; }

    internal Expression? Term { get; private init; }

    internal IReadOnlyList<Relation> Relations { get; private init; } = [];

    /// <summary>Smaller is better.</summary>
    public static Preference Minimize(Expression cost, string? name = null, At? at = null) =>
        new("minimize", name, at) { Term = cost };

    /// <summary>Larger is better.</summary>
    public static Preference Maximize(Expression reward, string? name = null, At? at = null) =>
        new("maximize", name, at) { Term = reward };

    /// <summary>The relation is broken by as little as possible.</summary>
    public static Preference Satisfy(Relation relation, string? name = null, At? at = null) =>
        Satisfy([relation], name, at);

    /// <summary>The relations are broken by as little as possible, in total.</summary>
    public static Preference Satisfy(IEnumerable<Relation> relations, string? name = null, At? at = null) =>
        new("satisfy", name, at) { Relations = [.. relations] };
}
