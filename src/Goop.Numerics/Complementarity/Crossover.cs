namespace Goop.Numerics.Complementarity;

/// <summary>
/// Solves exactly: it follows the central path until the face shows, and finishes on that face. If that fails it
/// follows the path further, and tries again.
/// </summary>
internal sealed class Crossover(InteriorPointSolver solver, NashProblem structure)
{
    /// <summary>A central point at this barrier is near enough to be judged, should no face be found.</summary>
    private const double AcceptableBarrier = 1e-6;

    private const int LaterIterations = 60;

    private static readonly double[] Barriers = [3e-5, 1e-7, 1e-10, 1e-13];

    private readonly Iterate central = new(structure);
    private readonly double[] faceMultipliers = Lanes.New(structure.FunctionCount);

    /// <summary>
    /// Afterwards only the rows of the face have multipliers. Where no face has bounded multipliers, as at a cusp, the
    /// answer is the last central point, and the outcome gives its barrier.
    /// </summary>
    public Outcome Solve(Settings settings, IIterationMonitor monitor)
    {
        var (point, iterations) = (solver.Point, 0);
        Outcome? reached = null;
        foreach (var barrier in Barriers)
        {
            var tolerance = Math.Min(settings.Tolerance, 100 * barrier) + solver.Data.ForceRounding();
            var acceptable = Math.Min(AcceptableBarrier, 10 * barrier);
            var outcome = solver.Solve(
                settings with { LastBarrier = barrier, AcceptableBarrier = acceptable, Tolerance = tolerance },
                monitor);
            iterations += outcome.Iterations;
            if (!outcome.Converged)
            {
                if (reached is null || outcome.Ending is Ending.Stopped or Ending.Diverged)
                {
                    return outcome with { Iterations = iterations };
                }

                break;
            }

            reached = outcome.Barrier < 1.01 * AcceptableBarrier ? outcome : null;
            settings = settings with
            {
                FirstBarrier = outcome.Barrier,
                Start = Start.Unchanged,
                MaxIterations = Math.Min(settings.MaxIterations, reached is null ? int.MaxValue : LaterIterations),
            };
            central.CopyFrom(point);
            solver.IdentifyFace();
            point.Multipliers.CopyTo(faceMultipliers, 0);
            var exact = solver.SolveOnFace(settings, monitor);
            iterations += exact.Iterations;
            if (exact.Converged)
            {
                return exact with { Iterations = iterations };
            }

            point.CopyFrom(central);
        }

        point.CopyFrom(central);
        faceMultipliers.CopyTo(point.Multipliers, 0);
        solver.Evaluator.MoveTo(point.X);
        solver.Evaluator.EvaluateSlopes();
        return reached!.Value with { Iterations = iterations };
    }
}
