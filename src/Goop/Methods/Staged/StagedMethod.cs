using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Staged;

/// <summary>
/// One ordinary game for each rank: every player minimizes its level of that rank while it holds the levels above.
/// A player with fewer levels keeps its last. An instance makes one pass.
/// </summary>
internal sealed class StagedMethod(SolveRun run, Strategy strategy)
{
    public const double LastBarrier = 1e-11;

    private const double AcceptableBarrier = 1e-7;
    private const double RelaxationPerBarrier = 10;

    // The weight of a level over the next, and of all weighed levels together over the one in hand.
    private const double HeaviestWeight = 1e6;
    private const double HeaviestProduct = 1e10;
    private const int WeightSteps = 3;

    /// <summary>A stage that takes longer has probably been asked for the impossible.</summary>
    private const int MostPresumingIterations = 60;

    private readonly Dictionary<Level, Hold> holds = new(ReferenceEqualityComparer.Instance);
    private readonly LevelPrices?[] prices = new LevelPrices[run.Compiled.Levels.Length];
    private readonly List<Round> rounds = [];
    private readonly List<Level> presumed = [];
    private readonly Tangencies tangencies = new(run, run.Joint, strategy.Freezing);

    // No stage can hold a level more tightly than the stage that solved it reached.
    private double leastRelaxation = LastRelaxation(run);

    /// <summary>
    /// Under a curved level the caps' multipliers grow like 1 / √σ, and a tighter σ costs many iterations.
    /// </summary>
    public static double LastRelaxation(SolveRun run) => run.Compiled.HasCurvedLevels ? 1e-8 : 1e-9;

    public Candidate Solve(double[] start)
    {
        double[] point = [.. start];
        var outcome = default(Outcome);
        var depth = run.Model.Depth;
        for (var rank = 0; rank < depth; rank++)
        {
            run.Monitor.Enter(Phase.Stage, 0.1 + (0.4 * rank / depth));
            var aims = run.Model.Aims(rank);
            Level[] inner = [.. aims.Where(level => !run.Model.IsLast(level))];
            if (inner.Length > 0 && inner.All(strategy.Presumed.Contains))
            {
                Array.ForEach(inner, Presume);
                continue;
            }

            run.Joint.MoveTo(point);
            if (rank == depth - 1 || !IsAlreadyBest(aims, rank, point))
            {
                double[] before = [.. point];
                outcome = SolveStage(aims, rank);
                run.Joint.WriteTo(point);
                run.Compiled.Tighten(point);
                Record(aims, outcome, before, point);
                if (!outcome.Converged)
                {
                    return Failure(aims, rank, outcome, before, point);
                }

                leastRelaxation = Math.Max(leastRelaxation, outcome.Relaxation);
                tangencies.Note(inner);
            }

            Finish(inner, point);
        }

        return Conclude(point, outcome);
    }

    private Candidate Conclude(double[] point, Outcome outcome)
    {
        // Soft holds give way rather than fail.
        var allowed = 10 * leastRelaxation;
        if (presumed.Any(level => run.Joint.Cost(level) - run.Floor(level) > allowed * run.Units.Of(level)))
        {
            return new(SolveMethod.Staged, SolveStatus.NotConverged, point) { Cause = "a wish is no longer met" };
        }

        var answer = new Candidate(SolveMethod.Staged, SolveStatus.Converged, point)
        {
            Rounds = rounds,
            Prices = prices,
            Stationarity = outcome.Stationarity,
            Vector = JointVector.Of(run),
            IsIllConditioned = strategy.IllConditioned.Count > 0,
            Warnings = [.. strategy.IllConditioned.Select(level => Messages.IllConditioned(run, level))],
        };
        var mayBeStale = holds.Any(held => held.Value.IsWeighed || (held.Key.IsCoupled && !held.Value.IsAtFloor));
        return mayBeStale && !answer.IsIllConditioned
            ? BestResponseSweeps.Polish(run, answer, strategy)
            : answer;
    }

    private bool IsAlreadyBest(Level[] aims, int rank, double[] point) =>
        aims.All(level => level.Rank < rank || run.IsAtFloor(level, run.Joint.Cost(level)))
        && run.Compiled.LargestViolation(point) <= 1e-9;

    private void Presume(Level level)
    {
        presumed.Add(level);
        holds[level] = new(run.Floor(level), IsAtFloor: true, Pins: new double[level.PinCount]);
        prices[run.Compiled.IndexOf(level)] = LevelPrices.Zero;
    }

    private void Finish(Level[] levels, double[] point)
    {
        run.Joint.MoveTo(point);
        foreach (var level in levels)
        {
            var isLenient = strategy.IllConditioned.Any(below => run.Model.Above(below).Contains(level));
            var hold = isLenient ? Conditioning.LenientHold(run, level) : Hold.At(run, run.Joint, level);
            var isWeighed = strategy.Weighing switch
            {
                Weighing.Exposed => level.IsCoupled && !hold.IsAtFloor,
                Weighing.Coupled => level.IsCoupled,
                var weighing => weighing == Weighing.All,
            };

            // A high power is at its floor, to rounding, long before its base is at zero.
            var pins = hold.IsAtFloor && level.Shape.HasHighPower ? new double[hold.Pins.Length] : hold.Pins;
            holds[level] = hold with { IsWeighed = isWeighed, Pins = strategy.UsesPins ? pins : [] };
            prices[run.Compiled.IndexOf(level)] ??= LevelPrices.Zero;
        }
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
            RelaxationPerBarrier = RelaxationPerBarrier,
            StepControl = strategy.StepControl,
        };
        if (presumed.Count > 0)
        {
            settings = settings with { MaxIterations = Math.Min(settings.MaxIterations, MostPresumingIterations) };
        }

        var hasWeights = aims.Any(aim => WeighedAbove(aim) > 0);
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
        if (strategy.WidensConstraints)
        {
            joint.WidenConstraints();
        }

        tangencies.Freeze();
        var weights = run.Weights([.. aims.Select(run.Units.Of)], strategy.Tilt);
        foreach (var aim in aims)
        {
            var weight = weights[aim.Player] * StageWeight(rank);
            joint.Aim(aim, weight);
            var scaledWeight = weight * run.Units.Of(aim);
            var heaviest = Math.Min(HeaviestWeight, Math.Pow(HeaviestProduct, 1.0 / WeighedAbove(aim)));
            var ratio = Math.Pow(heaviest, heaviness);
            foreach (var level in run.Model.Above(aim).Reverse())
            {
                var hold = holds[level];
                if (hold.IsWeighed)
                {
                    scaledWeight *= ratio;
                    joint.Aim(level, scaledWeight / run.Units.Of(level));
                }
                else
                {
                    hold.Apply(joint, level, run.CapRoom(level, hold.Cost), isSoft: run.Compiled.IsCoupled);
                }
            }
        }
    }

    /// <summary>
    /// Costs below the first rank weigh less, which keeps the caps' multipliers moderate. Those grow with the number of
    /// steps that a cost is summed over.
    /// </summary>
    private double StageWeight(int rank)
    {
        var weight = rank == 0 ? 1 : Math.Clamp(0.5 / run.Game.Horizon, 1e-3, 0.1);
        return strategy.IllConditioned.Any(level => level.Rank == rank) ? Conditioning.Weight * weight : weight;
    }

    private int WeighedAbove(Level aim) => run.Model.Above(aim).Count(level => holds[level].IsWeighed);

    private void Record(Level[] aims, Outcome outcome, double[] before, double[] point)
    {
        var complementarity = run.Joint.Iterate.LargestProduct();
        rounds.Add(new(outcome.Relaxation, outcome.Iterations, complementarity, run.Model.Distance(before, point)));
        run.OnRound?.Invoke(rounds[^1], point);
        if (outcome.Converged)
        {
            var multipliers = aims.Any(level => level.Rank > 0) ? tangencies.Multipliers() : null;
            Array.ForEach(aims, level => prices[run.Compiled.IndexOf(level)] = run.Joint.Prices(level, multipliers));
        }
    }

    private Candidate Failure(Level[] aims, int rank, Outcome outcome, double[] before, double[] point)
    {
        if (rank == 0 && outcome.Ending == Ending.Infeasible)
        {
            return new(SolveMethod.Staged, SolveStatus.Infeasible, point) { Rounds = rounds };
        }

        var hasDiverged = outcome.Ending == Ending.Diverged;
        var allowed = Math.Max(Certificate.Judge.FeasibilityTolerance, run.Compiled.LargestViolation(before));
        var best = hasDiverged || run.Compiled.LargestViolation(point) <= allowed ? point : before;
        return Candidate.Failed(run, SolveMethod.Staged, best, outcome, $"stage {rank + 1}") with
        {
            Rounds = rounds,
            Prices = prices,
            Runaway = hasDiverged ? run.Runaway(before, point, aims) : null,
        };
    }
}
