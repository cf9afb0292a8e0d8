using Goop.Equations;
using Goop.Numerics;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Staged;

/// <summary>
/// One ordinary game for each rank: every player minimizes its level of that rank while it holds the levels above.
/// A player with fewer levels keeps its last. An instance makes one pass.
/// </summary>
internal sealed class StagedMethod(SolveRun run, Strategy strategy)
{
    private static readonly double LastRelaxation = Tune.Get("sigma", 1e-8);
    private static readonly double LastBarrier = Tune.Get("mu1", 1e-11);
    private const double AcceptableBarrier = 1e-7;

    // The weight of a level over the next, and of all weighed levels together over the one in hand.
    private const double HeaviestWeight = 1e6;
    private const double HeaviestProduct = 1e10;
    private const int WeightSteps = 3;

    private readonly Dictionary<Level, Hold> holds = new(ReferenceEqualityComparer.Instance);
    private readonly LevelPrices?[] prices = new LevelPrices[run.Compiled.Levels.Length];
    private readonly List<Round> rounds = [];

    // No stage can hold a level more tightly than the stage that solved it reached.
    private double leastRelaxation = LastRelaxation;

    public Candidate Solve(double[] start)
    {
        double[] point = [.. start];
        var outcome = default(Outcome);
        var depth = run.Model.Depth;
        for (var rank = 0; rank < depth; rank++)
        {
            run.Monitor.Enter(Phase.Stage, 0.1 + (0.4 * rank / depth));
            Level[] aims = [.. run.Model.Levels.Select(levels => levels[Math.Min(rank, levels.Length - 1)])];
            double[] before = [.. point];
            run.Joint.MoveTo(point);
            if (rank == depth - 1 || !IsAlreadyBest(aims, rank, point))
            {
                outcome = SolveStage(aims, rank);
                run.Joint.WriteTo(point);
                run.Compiled.Tighten(point);
                Record(aims, outcome, before, point);
                if (!outcome.Converged)
                {
                    return Failure(aims, rank, outcome, before, point);
                }

                leastRelaxation = Math.Max(leastRelaxation, outcome.Relaxation);
                run.Joint.MoveTo(point);
            }

            foreach (var level in aims.Where(level => level.Rank == rank))
            {
                holds[level] = HoldOf(level);
                prices[run.Compiled.IndexOf(level)] ??= LevelPrices.Zero;
            }
        }

        return new(SolveMethod.Staged, SolveStatus.Converged, point)
        {
            Rounds = rounds,
            Prices = prices,
            Stationarity = outcome.Stationarity,
            Vector = vector,
        };
    }

    private List<VectorBlock>? vector;

    private bool IsAlreadyBest(Level[] aims, int rank, double[] point) =>
        aims.All(level => level.Rank < rank || run.IsAtFloor(level, run.Joint.Cost(level)))
        && run.Compiled.LargestViolation(point) <= 1e-9;

    private Hold HoldOf(Level level)
    {
        var cost = run.Joint.Cost(level);
        var isAtFloor = run.IsAtFloor(level, cost);
        var isWeighed = strategy.Weighing switch
        {
            Weighing.Exposed => level.IsCoupled && !isAtFloor,
            Weighing.Coupled => level.IsCoupled,
            var weighing => weighing == Weighing.All,
        };
        return new(cost, isAtFloor, isWeighed, strategy.UsesPins ? run.Joint.PinValues(level) : []);
    }

    /// <summary>Heavy weights are reached in steps, each solve starting from the last.</summary>
    private Outcome SolveStage(Level[] aims, int rank)
    {
        var settings = run.Settings with
        {
            FirstBarrier = strategy.FirstBarrier,
            LastBarrier = LastBarrier,
            AcceptableBarrier = AcceptableBarrier,
            LeastRelaxation = leastRelaxation,
            RelaxationPerBarrier = Tune.Get("ratio", 10),
            StepControl = strategy.StepControl,
        };
        var hasWeights = aims.Any(aim => Above(aim).Any(level => holds[level].IsWeighed));
        var iterations = 0;
        for (var step = 1; step < WeightSteps && hasWeights; step++)
        {
            Pose(aims, rank, (double)step / WeightSteps);
            var rough = run.Joint.Solve(settings with { LastBarrier = 0.1 * settings.FirstBarrier }, run.Monitor);
            iterations += rough.Iterations;
            if (!rough.Converged)
            {
                return rough with { Iterations = iterations };
            }

            settings = settings with { Start = Start.FromMultipliers };
        }

        Pose(aims, rank, 1);
        var outcome = run.Joint.Solve(settings, run.Monitor);
        return outcome with { Iterations = iterations + outcome.Iterations };
    }

    /// <param name="heaviness">The power, up to 1, to which the heavy weights are raised.</param>
    private void Pose(Level[] aims, int rank, double heaviness)
    {
        var joint = run.Joint;
        joint.Pose(run.Units, rank);
        var weights = run.Weights([.. aims.Select(run.Units.Of)]);
        foreach (var aim in aims)
        {
            var weight = weights[aim.Player] * (rank > 0 ? Tune.Get("down", 0.1) : 1);
            joint.Aim(aim, weight);
            var scaledWeight = weight * run.Units.Of(aim);
            var weighed = Above(aim).Count(level => holds[level].IsWeighed);
            var ratio = Math.Pow(Math.Min(HeaviestWeight, Math.Pow(HeaviestProduct, 1.0 / weighed)), heaviness);
            foreach (var level in Above(aim).Reverse())
            {
                var hold = holds[level];
                if (hold.IsWeighed)
                {
                    scaledWeight *= ratio;
                    joint.Aim(level, scaledWeight / run.Units.Of(level));
                }
                else
                {
                    hold.Apply(joint, level, run.Room(level, hold.Cost), isSoft: !run.Compiled.Joint.Problem.IsSymmetric);
                }
            }
        }
    }

    private IEnumerable<Level> Above(Level level) => run.Model.Levels[level.Player].Take(level.Rank);

    private void Record(Level[] aims, Outcome outcome, double[] before, double[] point)
    {
        var complementarity = run.Joint.Iterate.LargestProduct();
        rounds.Add(new(outcome.Relaxation, outcome.Iterations, complementarity, run.Model.Distance(before, point)));
        run.OnRound?.Invoke(rounds[^1], point);
        vector = JointVector.Of(run);
        foreach (var level in aims.Where(_ => outcome.Converged))
        {
            prices[run.Compiled.IndexOf(level)] = run.Joint.Prices(level);
        }
    }

    private Candidate Failure(Level[] aims, int rank, Outcome outcome, double[] before, double[] point)
    {
        var isUsable = outcome.Ending == Ending.Diverged
            || run.Compiled.LargestViolation(point) <= Math.Max(1e-6, run.Compiled.LargestViolation(before));
        return Candidate.Failed(run, SolveMethod.Staged, isUsable ? point : before, outcome, $"stage {rank + 1}") with
        {
            Rounds = rounds,
            Prices = prices,
            Runaway = outcome.Ending == Ending.Diverged ? run.Runaway(before, point, aims) : null,
        };
    }
}
