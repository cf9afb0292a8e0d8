using Goop.Equations;
using Goop.Methods.Certificate;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Nested;

/// <summary>The paper's Algorithm 1: solve GOOP(σ), shrink σ, and solve again from there.</summary>
internal sealed class NestedMethod(SolveRun run, NestedSystem system, InteriorPointSolver solver)
{
    private const int MaxRounds = 200;
    private const int RoundIterations = 40;

    /// <summary>
    /// A relaxed bound on a curved level leaves an error of √σ, which may need σ this far below gamma.
    /// </summary>
    private const double DeepestBelowGamma = 1e-6;

    /// <summary>
    /// The induced multipliers are far from unique. A stiff tether keeps them, and the matrix, in hand.
    /// </summary>
    private const double Tether = 1e4;

    private static readonly double[] FirstRelaxations = [1e-5, 1e-6, 1e-4, 1e-7];

    private readonly NestedPoint nested = new(run, system, solver);

    /// <summary>Lifts a staged answer and anneals; if a round fails, it lifts again at another σ₀.</summary>
    /// <param name="isOptional">
    /// Whether the staged answer may stand instead. It then does unless this one is as exact.
    /// </param>
    public Candidate Solve(Candidate staged, bool isOptional)
    {
        var sigmas = run.Options.Sigma0 is { } asked ? FirstRelaxations.Prepend(asked).Distinct() : FirstRelaxations;
        Candidate? failure = null;
        foreach (var sigma in sigmas.Take(isOptional ? 2 : int.MaxValue))
        {
            var candidate = Anneal(staged, sigma, isOptional);
            if (candidate.IsSuccess || candidate.Status == SolveStatus.LowPrecision)
            {
                var warning = $"Annealing from the given sigma0 failed; it began at {sigma:g1} instead.";
                var wasOverruled = failure is not null && run.Options.Sigma0 is not null;
                return wasOverruled ? candidate with { Warnings = [warning] } : candidate;
            }

            failure = candidate with { Point = staged.Point, Prices = staged.Prices, Gains = staged.Gains };
            if (candidate.WasStopped)
            {
                return failure;
            }
        }

        var cause = failure!.Cause ?? "the nested system ended outside the constraints";
        return failure with { Status = SolveStatus.NotConverged, Cause = cause };
    }

    private Candidate Anneal(Candidate staged, double sigma, bool isOptional)
    {
        run.Monitor.Enter(Phase.Anneal, 0.6);
        var relaxed = new RelaxedLevels(run, staged.Point, sigma);
        var outcome = relaxed.Solve();
        if (!outcome.Converged)
        {
            return Candidate.Failed(run, SolveMethod.Nested, staged.Point, outcome, "the start of the nested system");
        }

        var inputs = new Lift(run, system, relaxed, solver).Apply(sigma);
        var (gamma, rounds) = (run.Options.Gamma, new List<Round>());
        Candidate? previous = null;
        for (; ; sigma *= run.Options.Kappa)
        {
            inputs[system.Sigma] = sigma;
            solver.Evaluator.Load(inputs);
            (outcome, var round) = SolveRound(sigma, relaxed, isFirst: rounds.Count == 0);
            var point = nested.GamePoint(staged.Point);
            rounds.Add(round);
            run.OnRound?.Invoke(round, point);
            if (!outcome.Converged)
            {
                var failed = Candidate.Failed(run, SolveMethod.Nested, point, outcome, $"the round at σ = {sigma:g1}");
                var canFallBack = !failed.WasStopped && previous?.Rounds[^1].Complementarity <= gamma
                    && Agree(previous.Point, staged.Point, isOptional ? 2 : 10, byValues: !isOptional);
                return canFallBack ? Judge.Rule(run, previous!).Judged : failed with { Rounds = rounds };
            }

            var candidate = new Candidate(SolveMethod.Nested, SolveStatus.Converged, point)
            {
                Rounds = [.. rounds],
                Stationarity = outcome.Stationarity,
                Prices = staged.Prices,
                Vector = nested.Vector(),
            };

            // While σ is large the last point may solve the next round too. That is no sign of being stuck.
            var wasAskedToMove = rounds.Count > 1 && (round.Iterations > 0 || sigma <= gamma);
            var isStill = (wasAskedToMove && round.Change < run.Options.Epsilon) || rounds.Count == MaxRounds;
            var isLast = isStill || sigma <= DeepestBelowGamma * gamma;
            if (round.Complementarity <= gamma && (isLast || HasSettled(point, staged, previous)))
            {
                // A better response may only be using room that σ leaves, which the next rounds take away.
                (candidate, var better) = Judge.Rule(run, candidate);
                if (better is null || isLast)
                {
                    return candidate;
                }

                run.Monitor.Enter(Phase.Anneal, 0.6);
            }

            if (isStill)
            {
                return candidate with { Status = SolveStatus.LowPrecision };
            }

            previous = candidate;
        }
    }

    /// <summary>
    /// Products within gamma can still show in the answer, because the levels' costs are scaled down. They no longer do
    /// when the answer agrees with the staged one, or with that of the round before.
    /// </summary>
    private bool HasSettled(double[] point, Candidate staged, Candidate? previous) =>
        Agree(point, staged.Point, leeway: 1) || (previous is not null && Agree(point, previous.Point, leeway: 2));

    private (Outcome, Round) SolveRound(double sigma, RelaxedLevels relaxed, bool isFirst)
    {
        var before = nested.Entries();
        var barrier = relaxed.BarrierShare * sigma / relaxed.LastScale;
        var settings = new Settings
        {
            FirstBarrier = barrier,
            LastBarrier = barrier,
            MaxIterations = run.Options.MaxIterations ?? RoundIterations,
            Tether = Tether,
            Tolerance = Math.Max(1e-9, 1000 * barrier),
            RowTolerance = Math.Max(1e-10, 0.1 * sigma),
            StepControl = StepControl.Newton,
            Start = isFirst ? Start.FromMultipliers : Start.Unchanged,
        };
        var outcome = solver.Solve(settings, run.Monitor);
        var change = nested.Entries().Zip(before, (now, was) => Math.Abs(now - was)).DefaultIfEmpty().Max();
        var complementarity = Math.Max(nested.LargestInnerProduct(), relaxed.LastScale * solver.Point.LargestProduct());
        return (outcome, new(sigma, outcome.Iterations, complementarity, change));
    }

    /// <param name="leeway">Multiplies the differences allowed.</param>
    /// <param name="byValues">Whether the preferences' values are enough, wherever the decisions are.</param>
    private bool Agree(double[] point, double[] other, double leeway, bool byValues = false)
    {
        const double ValueDifference = 1e-5;
        const double DecisionDifference = 4e-5;
        var (values, others) = (run.Compiled.PreferenceValues(point), run.Compiled.PreferenceValues(other));
        return (byValues || run.Model.Distance(point, other) <= leeway * DecisionDifference)
            && run.Compiled.Levels.Zip(values, others).All(entry =>
                Math.Abs(entry.Second - entry.Third) <= leeway * ValueDifference * Size(entry.First, entry.Third));
    }

    /// <summary>What an error in a level's value is measured against.</summary>
    private double Size(Level level, double value)
    {
        var size = run.Units.Of(level) + (double.IsFinite(run.Floor(level)) ? Math.Abs(value) : 0);
        return Math.Min(size, 1 + Math.Abs(value));
    }
}
