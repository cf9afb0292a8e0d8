using Goop.Equations;
using Goop.Methods.Scaling;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Staged;

/// <summary>The choices that one pass through the stages makes. The recovery ladder varies them.</summary>
internal sealed record Strategy
{
    /// <summary>
    /// Levels that are taken to reach their floors. A rank that has no others needs no stage: a later stage that keeps
    /// them there is the proof.
    /// </summary>
    public IReadOnlyList<Level> Presumed { get; init; } = [];

    /// <summary>Levels above which the holds are lenient, as <see cref="Conditioning"/> describes.</summary>
    public IReadOnlyList<Level> IllConditioned { get; init; } = [];

    /// <summary>Whether curved levels are held by their pins as well as by their caps.</summary>
    public bool UsesPins { get; init; } = true;

    public Freezing Freezing { get; init; }

    public Weighing Weighing { get; init; }

    public StepControl StepControl { get; init; } = StepControl.Descent;

    /// <summary>The barrier at which each stage begins. A small one stays near the start.</summary>
    public double FirstBarrier { get; init; } = 1e-3;

    /// <summary>
    /// Whether the warm-up starts with the players where they begin, instead of where the guess takes them.
    /// </summary>
    public bool StartsAtRest { get; init; }

    public UnitChoice Units { get; init; }

    /// <summary>Whether it starts from zero controls and variables, in case the guess is what misleads.</summary>
    public bool IgnoresGuess { get; init; }

    /// <summary>
    /// Whether σ relaxes the constraints too. A cusp, or two that leave no room, then has multipliers.
    /// </summary>
    public bool WidensConstraints { get; init; }

    /// <summary>
    /// The weight of the first player's costs over the last's. A constraint that several players each have as their own
    /// gets one price from the barrier, and an equilibrium may need different ones.
    /// </summary>
    public double Tilt { get; init; } = 1;
}

/// <summary>
/// Which finished levels are held by a heavy weight instead of a cap. A cap goes stale when another player moves what
/// the level depends on; a weight never does, but leaves an error of one over the weight.
/// </summary>
internal enum Weighing
{
    None,

    /// <summary>Those that depend on another player and are not yet as good as they can ever be.</summary>
    Exposed,

    /// <summary>All that depend on another player.</summary>
    Coupled,
    All,
}

/// <summary>Which finished levels freeze decisions, as <see cref="Tangencies"/> describes.</summary>
internal enum Freezing
{
    /// <summary>
    /// Those that mention no other player, and whose Lagrangian is convex in each decision with no cross terms.
    /// </summary>
    Separable,
    None,

    /// <summary>This may freeze too much, which the certificate then shows.</summary>
    All,
}
