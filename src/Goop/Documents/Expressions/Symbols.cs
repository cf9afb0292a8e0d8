using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>What a game declares, and so what its expressions may mention.</summary>
internal sealed class Symbols
{
    /// <summary>The parameters by name, in the order of <see cref="Game.Parameters"/>.</summary>
    public OrderedDictionary<string, Parameter> Parameters { get; init; } = [];

    /// <summary>The players by name.</summary>
    public Dictionary<string, PlayerSymbols> Players { get; } = [];

    /// <summary>Whether <c>dt</c> has a value.</summary>
    public bool HasTimeStep { get; init; }

    /// <summary>Whether there are steps to count.</summary>
    public bool HasHorizon { get; init; }
}

/// <summary>The decisions of the player at <paramref name="index"/>.</summary>
internal sealed class PlayerSymbols(int index)
{
    public Dictionary<string, Formula.Decision> Decisions { get; } = [];

    /// <summary>Set when a declaration was wrong. Unknown names then most likely follow from that one fault.</summary>
    public bool IsIncomplete { get; set; }

    /// <summary>False when the name is taken.</summary>
    public bool TryDeclare(string name, DecisionKind kind, int position) =>
        Decisions.TryAdd(name, new(index, kind, position));
}
