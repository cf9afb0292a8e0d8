using Goop.Equations;
using Goop.Numerics;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods.Nested;

/// <summary>The paper's Algorithm 1: solve GOOP(σ), shrink σ, and solve again from there.</summary>
internal sealed class NestedMethod(SolveRun run, NestedSystem system, InteriorPointSolver solver)
{
    private const int MaxRounds = 200;

    /// <summary>A relaxed bound on a curved level leaves an error of √σ, which may need σ this far below gamma.</summary>
    private const double DeepestBelowGamma = 1e-6;

    private static readonly double[] FirstRelaxations = Tune.Get("one", 0) > 0 ? [Tune.Get("s0", 1e-5)] : [1e-5, 1e-6, 1e-4, 1e-7];

    /// <summary>Lifts a staged answer and anneals; if a round fails, it lifts again at another σ₀.</summary>
    public Candidate Solve(Candidate staged)
    {
        Candidate? failure = null;
        foreach (var sigma in run.Options.Sigma0 is { } asked ? FirstRelaxations.Prepend(asked) : FirstRelaxations)
        {
            var (candidate, _) = Certificate.Judge.Rule(run, Anneal(staged, sigma));
            if (Tune.Trace > 0)
            {
                Console.WriteLine($"  nested {sigma} -> {candidate.Status} {candidate.Cause} [{string.Join(" ", run.Compiled.PreferenceValues(candidate.Point).Select(v => $"{v:g8}"))}]");
            }

            if (candidate.IsSuccess || candidate.Status == SolveStatus.LowPrecision)
            {
                return failure is null || run.Options.Sigma0 is null
                    ? candidate
                    : candidate with { Warnings = [$"Annealing from the given sigma0 failed; it began at {sigma:g1} instead."] };
            }

            failure = candidate with { Point = staged.Point, Prices = staged.Prices, Gains = staged.Gains };
            if (candidate.WasStopped)
            {
                return failure;
            }
        }

        return failure! with { Status = SolveStatus.NotConverged, Cause = failure.Cause ?? "the nested system ended outside the constraints" };
    }

    private Candidate Anneal(Candidate staged, double sigma)
    {
        run.Monitor.Enter(Phase.Anneal, 0.6);
        var relaxed = new RelaxedLevels(run, staged.Point, sigma);
        var outcome = relaxed.Solve();
        if (!outcome.Converged)
        {
            return Candidate.Failed(run, SolveMethod.Nested, staged.Point, outcome, "the start of the nested system");
        }

        var inputs = new Lift(run, system, relaxed, solver).Apply(sigma);
        var rounds = new List<Round>();
        for (; ; sigma *= run.Options.Kappa)
        {
            double[] before = [.. solver.Point.X];
            inputs[system.Sigma] = sigma;
            solver.Evaluator.Load(inputs);
            outcome = SolveRound(relaxed.BarrierShare * sigma / relaxed.LastScale, sigma, isFirst: rounds.Count == 0);
            var point = Point(staged.Point);
            var change = before.Zip(solver.Point.X, (a, b) => Math.Abs(a - b)).DefaultIfEmpty().Max();
            var complementarity = Math.Max(LargestInnerProduct(), relaxed.LastScale * solver.Point.LargestProduct());
            rounds.Add(new(sigma, outcome.Iterations, complementarity, change));
            run.OnRound?.Invoke(rounds[^1], point);
            if (!outcome.Converged)
            {
                return Candidate.Failed(run, SolveMethod.Nested, point, outcome, $"the round at σ = {sigma:g1}") with { Rounds = rounds };
            }

            var candidate = new Candidate(SolveMethod.Nested, SolveStatus.Converged, point)
            {
                Rounds = rounds,
                Stationarity = outcome.Stationarity,
                Prices = staged.Prices,
            };
            if (complementarity <= run.Options.Gamma && (Agrees(point, staged.Point) || sigma <= DeepestBelowGamma * run.Options.Gamma))
            {
                return candidate with { Vector = Vector() };
            }

            if ((change < run.Options.Epsilon && rounds.Count > 1) || rounds.Count == MaxRounds)
            {
                return candidate with { Status = complementarity <= run.Options.Gamma ? SolveStatus.Converged : SolveStatus.LowPrecision, Vector = Vector() };
            }
        }
    }

    private Outcome SolveRound(double barrier, double sigma, bool isFirst)
    {
        var settings = new Settings
        {
            FirstBarrier = barrier,
            LastBarrier = barrier,
            MaxIterations = run.Options.MaxIterations ?? 40,
            Tether = Tune.Get("ntether", 1e4),
            Tolerance = Math.Max(1e-9, Tune.Get("ntol", 1000) * barrier),
            RowTolerance = Math.Max(1e-10, 0.1 * sigma),
            StepControl = StepControl.Newton,
            Start = isFirst ? Start.FromMultipliers : Start.Unchanged,
        };
        var outcome = solver.Solve(settings, run.Monitor);
        if (Tune.Trace > 0)
        {
            Console.WriteLine($"    round {outcome.Ending} {outcome.Iterations} product {LargestInnerProduct():e1} mu {barrier:e1} [{string.Join(" ", run.Compiled.PreferenceValues(Point(run.Guess)).Select(v => $"{v:g7}"))}]");
        }

        return outcome;
    }

    /// <summary>Whether the relaxation has stopped showing: each level has the value that the staged answer gave it.</summary>
    private bool Agrees(double[] point, double[] staged)
    {
        var (values, expected) = (run.Compiled.PreferenceValues(point), run.Compiled.PreferenceValues(staged));
        return run.Compiled.Levels.Index().All(entry => Math.Abs(values[entry.Index] - expected[entry.Index])
            <= Tune.Get("agree", 1e-5) * Math.Min(run.Units.Of(entry.Item), 1 + Math.Abs(expected[entry.Index])));
    }

    /// <summary>The largest λⱼhⱼ of any inner level.</summary>
    private double LargestInnerProduct()
    {
        var largest = 0.0;
        for (var i = 0; i < system.Induced.Count; i++)
        {
            if (system.Induced[i].Row is var row && !system.Rows[row].IsEquality)
            {
                largest = Math.Max(largest, Math.Abs(solver.Point.X[system.FirstInduced + i] * solver.Evaluator.Values[row]));
            }
        }

        return largest;
    }

    private double[] Point(double[] data)
    {
        double[] point = [.. data];
        for (var v = 0; v < system.FirstInduced; v++)
        {
            point[system.Problem.Inputs[v]] = solver.Point.X[v];
        }

        run.Compiled.Tighten(point);
        return point;
    }

    private List<VectorBlock>? Vector()
    {
        if (run.Options.Detail != ResultDetail.Full)
        {
            return null;
        }

        var (x, multipliers) = (solver.Point.X, solver.Point.Multipliers);
        var variables = run.Model.Variables.Select((variable, v) =>
            (variable.Owner, variable.Level, variable.Kind == VariableKind.Slack ? "slacks" : "decisions", x[v]));
        var induced = system.Induced.Select((primal, i) =>
            (primal.Player, primal.Level, $"induced {Label(system.Rows[primal.Row])}", x[system.FirstInduced + i]));
        var last = system.Rows.Select((row, r) =>
            (row.Owner, row.Owner == NashProblem.Shared ? GameModel.Always : run.Model.Levels[row.Owner].Length - 1, Label(row), multipliers[r]));
        return JointVector.Group(run, variables.Concat(induced).Concat(last));

        static string Label(NestedRow row) => row.IsEquality ? "equality multipliers" : "inequality multipliers";
    }
}
