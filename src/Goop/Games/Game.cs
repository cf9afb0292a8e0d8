namespace Goop.Games;

/// <summary>A valid game of ordered preference. It is immutable and safe to share between threads.</summary>
public sealed record Game
{
    internal Game()
    {
    }

    /// <summary>The document's free-text name.</summary>
    public string? Name { get; internal init; }

    /// <summary>The document's one-line description.</summary>
    public string? Description { get; internal init; }

    /// <summary>The number of steps; 0 in a static game.</summary>
    public int Horizon { get; internal init; }

    /// <summary>How to solve it: the document's <c>solver</c>.</summary>
    public SolverOptions Options { get; init; } = new();

    internal double TimeStep { get; init; }

    /// <summary>Steps already driven in a simulation: per-step parameters and <c>t</c> slide by this many.</summary>
    internal int ElapsedSteps { get; init; }

    internal IReadOnlyList<Parameter> Parameters { get; init; } = [];

    internal IReadOnlyList<Player> Players { get; init; } = [];

    /// <summary>The document's shared constraints, then those that <c>minDistance</c> stands for.</summary>
    internal IReadOnlyList<Constraint> SharedConstraints { get; init; } = [];
}

/// <summary>One number, or at least <c>Horizon + ElapsedSteps</c> of them when <paramref name="IsPerStep"/>.</summary>
internal sealed record Parameter(string Name, IReadOnlyList<double> Values, bool IsPerStep);
