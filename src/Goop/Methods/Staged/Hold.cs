using Goop.Equations;

namespace Goop.Methods.Staged;

/// <summary>How a finished level is kept while those below it are solved.</summary>
/// <param name="Cost">What the level reached.</param>
/// <param name="Pins">The values of its pins; empty when they are not used.</param>
internal sealed record Hold(double Cost, bool IsAtFloor, double[] Pins)
{
    // Beside a cap the pins are soft, so that they bear only the load that a cap cannot: that across the gradient.
    private const double SoftnessBesideCap = 10;

    /// <summary>Whether the level stays in the cost, heavily weighted, instead of being capped.</summary>
    public bool IsWeighed { get; init; }

    /// <summary>The share of the relaxation that its cap gets. One with an allowance of its own needs little.</summary>
    public double RoomShare { get; init; } = 1;

    /// <summary>Keeps what the level has where the solver now stands.</summary>
    public static Hold At(SolveRun run, SubgameSolver solver, Level level) =>
        new(solver.Cost(level), run.IsAtFloor(level, solver.Cost(level)), solver.PinValues(level));

    /// <param name="room">What a relaxation of 1 lets the level lose.</param>
    public void Apply(SubgameSolver solver, Level level, double room, bool isSoft)
    {
        // At the bottom of a sum of squares a cap has no gradient, and the pins say all there is to say.
        var needsCap = !(IsAtFloor && level.Shape.IsFixedByPins && Pins.Length > 0);
        solver.Pin(level, Pins, needsCap ? SoftnessBesideCap : 1);
        if (needsCap)
        {
            solver.Cap(level, Cost, RoomShare * room, isSoft);
        }
    }
}
