using Goop.Methods.Certificate;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Nested;

/// <summary>The paper's Algorithm 1: solve GOOP(σ), shrink σ, and solve again from there.</summary>
internal sealed class NestedMethod(SolveRun run, NestedSystem system, InteriorPointSolver solver)
{
    private const int MaxRounds = 200;
    private const int RoundIterations = 40;

    /// <summary>A relaxed bound on a curved level leaves an error of √σ, which may need σ this far below gamma.</summary>
    private const double DeepestBelowGamma = 1e-6;

    /// <summary>The induced multipliers are far from unique. A stiff tether keeps them, and the matrix, in hand.</summary>
    private static readonly double Tether = Numerics.Tune.Get("ntether", 1e4);

    private static readonly double[] FirstRelaxations = Numerics.Tune.Get("one", 0) > 0 ? [Numerics.Tune.Get("s0", 1e-5)] : [1e-5, 1e-6, 1e-4, 1e-7];

    private readonly NestedPoint nested = new(run, system, solver);

    /// <summary>Lifts a staged answer and anneals; if a round fails, it lifts again at another σ₀.</summary>
    /// <param name="isOptional">Whether the staged answer may stand instead. It then does unless this one is as exact.</param>
    public Candidate Solve(Candidate staged, bool isOptional)
    {
        var sigmas = run.Options.Sigma0 is { } asked ? FirstRelaxations.Prepend(asked).Distinct() : FirstRelaxations;
        Candidate? failure = null;
        foreach (var sigma in sigmas.Take(isOptional ? 2 : int.MaxValue))
        {
            var (candidate, _) = Judge.Rule(run, Anneal(staged, sigma, isOptional));
            if (Numerics.Tune.Trace > 0) { Console.WriteLine($"  nested {sigma} -> {candidate.Status} {candidate.Cause}"); } //T
            if (candidate.IsSuccess || candidate.Status == SolveStatus.LowPrecision)
            {
                var warning = $"Annealing from the given sigma0 failed; it began at {sigma:g1} instead.";
                return failure is null || run.Options.Sigma0 is null ? candidate : candidate with { Warnings = [warning] };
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
            if (Numerics.Tune.Trace > 0) { Console.WriteLine($"    round {outcome.Ending} {round} [{string.Join(" ", run.Compiled.PreferenceValues(point).Select(v => $"{v:g7}"))}] {run.Model.Distance(point, staged.Point):e1}"); } //T
            if (!outcome.Converged)
            {
                var failed = Candidate.Failed(run, SolveMethod.Nested, point, outcome, $"the round at σ = {sigma:g1}");
                var canFallBack = !failed.WasStopped && previous?.Rounds[^1].Complementarity <= gamma
                    && Agree(previous.Point, staged.Point, isOptional ? 2 : 10, byValues: !isOptional);
                return canFallBack ? previous! : failed with { Rounds = rounds };
            }

            var candidate = new Candidate(SolveMethod.Nested, SolveStatus.Converged, point)
            {
                Rounds = [.. rounds],
                Stationarity = outcome.Stationarity,
                Prices = staged.Prices,
                Vector = nested.Vector(),
            };
            var isStill = (round.Change < run.Options.Epsilon && rounds.Count > 1) || rounds.Count == MaxRounds;
            if (round.Complementarity <= gamma && (isStill || sigma <= DeepestBelowGamma * gamma
                || Agree(point, staged.Point, 1) || (previous is not null && Agree(point, previous.Point, 2))))
            {
                return candidate;
            }

            if (isStill)
            {
                return candidate with { Status = SolveStatus.LowPrecision };
            }

            previous = candidate;
        }
    }

    private (Outcome, Round) SolveRound(double sigma, RelaxedLevels relaxed, bool isFirst)
    {
        double[] before = [.. solver.Point.X];
        var barrier = relaxed.BarrierShare * sigma / relaxed.LastScale;
        var settings = new Settings
        {
            FirstBarrier = barrier,
            LastBarrier = barrier,
            MaxIterations = run.Options.MaxIterations ?? RoundIterations,
            Tether = Tether,
            Tolerance = Math.Max(1e-9, Numerics.Tune.Get("ntol", 1000) * barrier),
            RowTolerance = Math.Max(1e-10, 0.1 * sigma),
            StepControl = StepControl.Newton,
            Start = isFirst ? Start.FromMultipliers : Start.Unchanged,
        };
        var outcome = solver.Solve(settings, run.Monitor);
        var change = before.Zip(solver.Point.X, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
        var complementarity = Math.Max(nested.LargestInnerProduct(), relaxed.LastScale * solver.Point.LargestProduct());
        return (outcome, new(sigma, outcome.Iterations, complementarity, change));
    }

    /// <summary>
    /// Products within gamma can still show in the answer, because the levels' costs are scaled down. They no longer do
    /// when the answer agrees with the staged one, or with that of the round before.
    /// </summary>
    /// <param name="leeway">Multiplies the differences allowed.</param>
    /// <param name="byValues">Whether the preferences' values are enough, wherever the decisions are.</param>
    private bool Agree(double[] point, double[] other, double leeway, bool byValues = false)
    {
        const double ValueDifference = 1e-5;
        const double DecisionDifference = 4e-5;
        var (values, others) = (run.Compiled.PreferenceValues(point), run.Compiled.PreferenceValues(other));
        return (byValues || run.Model.Distance(point, other) <= leeway * DecisionDifference)
            && run.Compiled.Levels.Index().All(level => Math.Abs(values[level.Index] - others[level.Index])
                <= leeway * ValueDifference * Math.Min(Size(level.Item, others[level.Index]), 1 + Math.Abs(others[level.Index])));
    }

    private double Size(Equations.Level level, double value) =>
        run.Units.Of(level) + (double.IsFinite(run.Floor(level)) ? Math.Abs(value) : 0);
}
