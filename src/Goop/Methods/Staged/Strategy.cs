using Goop.Numerics.Complementarity;

namespace Goop.Methods.Staged;

/// <summary>The choices that one pass through the stages makes. The recovery ladder varies them.</summary>
internal sealed record Strategy
{
    /// <summary>Whether curved levels are held by their pins as well as by their caps.</summary>
    public bool UsesPins { get; init; } = true;

    public Weighing Weighing { get; init; }

    public StepControl StepControl { get; init; } = StepControl.Descent;

    /// <summary>The barrier at which each stage begins. A small one stays near the start.</summary>
    public double FirstBarrier { get; init; } = Numerics.Tune.Get("mu0", 1e-3);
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
