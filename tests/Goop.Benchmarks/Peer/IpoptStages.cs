using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Methods.Certificate;
using Goop.Methods.Staged;
using Goop.Methods.Starts;
using Goop.Numerics;
using Goop.Results;

namespace Goop.Benchmarks.Peer;

/// <summary>
/// The staged method with Ipopt in place of our solver. It has the same start, weighted warm-up, units and holds, and
/// skips the same stages.
/// </summary>
internal sealed class IpoptStages
{
    private static readonly StructureCache Cache = new(long.MaxValue);

    private readonly SolveRun run;
    private readonly IpoptTuning tuning;
    private readonly IpoptSolver ipopt;
    private readonly Dictionary<Level, Hold> holds = new(ReferenceEqualityComparer.Instance);
    private readonly double[] point;

    private IpoptStages(Game game, IpoptTuning tuning)
    {
        var signature = new GameSignature(game);
        var compiled = Cache.Get(game, signature, CompileBudget.Unlimited).Compiled;
        var monitor = new WorkMonitor(new(double.PositiveInfinity, default), null);
        run = new(Costs.Certified(game), compiled, new(compiled), monitor, UserGuess.Point(game, signature, compiled));
        this.tuning = tuning;
        ipopt = new(run.Joint);
        point = new StartingPoints(run, new(seed: 0)).Draw(run.Guess, spread: 0)!;
    }

    /// <summary>An answer is right when our certificate, which is not timed, accepts it.</summary>
    public static Measurement Measure(Game game, IpoptTuning tuning)
    {
        var stages = new IpoptStages(game, tuning);
        var isRight = stages.TrySolve() && stages.IsCertified();
        return new(stages.ipopt.Seconds, stages.ipopt.Iterations, isRight);
    }

    private bool TrySolve()
    {
        new WeightedMethod(run, new()).PoseWarmUp(point);
        if (TryAdvance(tuning.ForWarmUp()))
        {
            run.MeasureAt(point);
        }

        for (var rank = 0; rank < run.Model.Depth; rank++)
        {
            var aims = run.Model.Aims(rank);
            run.Joint.MoveTo(point);
            var isAlreadyBest = aims.All(level => run.IsAtFloor(level, run.Joint.Cost(level)))
                && run.Compiled.LargestViolation(point) <= Judge.FeasibilityTolerance;
            if (!isAlreadyBest && !TrySolveStage(aims, rank))
            {
                return false;
            }

            run.Joint.MoveTo(point);
            Array.ForEach(aims, level => holds[level] = Hold.At(run, run.Joint, level));
        }

        return true;
    }

    private bool TrySolveStage(Level[] aims, int rank)
    {
        run.Joint.Pose(run.Units, rank);
        foreach (var (aim, weight) in aims.Zip(run.Weights([.. aims.Select(run.Units.Of)])))
        {
            run.Joint.Aim(aim, weight * (rank > 0 ? tuning.LaterWeight : 1));
            foreach (var level in run.Model.Above(aim))
            {
                // Ipopt has no soft rows, and hard pins beside a cap would leave it no interior.
                var hold = holds[level].IsAtFloor ? holds[level] : holds[level] with { Pins = [] };
                hold.Apply(run.Joint, level, run.CapRoom(level, hold.Cost), isSoft: false);
            }
        }

        return TryAdvance(tuning.ForStage());
    }

    private bool TryAdvance(IEnumerable<KeyValuePair<string, object>> options)
    {
        var hasConverged = ipopt.TrySolve(tuning.Relaxation, options);
        run.Joint.WriteTo(point);
        run.Compiled.Tighten(point);
        return hasConverged;
    }

    private bool IsCertified() =>
        Judge.Rule(run, new(SolveMethod.Staged, SolveStatus.Converged, point)).Judged.Status == SolveStatus.Solved;
}
