using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;
using Goop.Progress;

namespace Goop.Methods.Nested;

/// <summary>How Algorithm 1 ended.</summary>
/// <param name="Answer">The last round's point.</param>
/// <param name="IsStill">Whether the point stopped moving before complementarity reached gamma.</param>
internal sealed record Annealing(Answer Answer, bool IsStill = false);

/// <summary>The paper's Algorithm 1: solve GOOP(σ), shrink σ, and solve again from there.</summary>
internal sealed class NestedMethod(GameInstance game, Workspace work, NestedSystem system, SolverOptions options)
{
    private const int MaxRounds = 200;
    private const int RoundIterations = 40;

    /// <summary>
    /// The induced multipliers are far from unique. A heavy proximal term keeps them, and the matrix, in hand.
    /// </summary>
    private const double ProximalWeight = 1e4;

    private readonly (InteriorPointSolver System, Solvers Capped) solvers =
        work.Solvers.Nested(system.Problem, system.CappedJoint, system.CappedResponses);

    private InteriorPointSolver Solver => solvers.System;

    /// <summary>Lifts an exact answer to a start for GOOP(σ), and anneals.</summary>
    public Annealing Anneal(Answer exact, double sigma, Action<RoundLog, double[]>? onRound)
    {
        work.Monitor.Enter(Phase.Anneal, 0.6);
        var answer = exact with { Method = SolveMethod.Nested, Rounds = [] };
        var relaxed = new RelaxedLevels(game, work with { Solvers = solvers.Capped }, exact, sigma);
        if (relaxed.Solve() is { Converged: false } unsolved)
        {
            return new(answer with { Failure = Failure.Of(unsolved, "the start of the nested system") });
        }

        var inputs = new Lift(game, system, relaxed, Solver).Apply(sigma);
        var nested = new NestedPoint(game, system, Solver);
        for (; ; sigma *= options.Kappa)
        {
            inputs[system.Sigma] = sigma;
            Solver.Evaluator.Load(inputs);
            var (outcome, round) = SolveRound(nested, sigma, relaxed, isFirst: answer.Rounds.Count == 0);
            answer = answer with
            {
                Point = nested.GamePoint(exact.Point),
                Rounds = [.. answer.Rounds, round],
                Stationarity = outcome.Stationarity,
                Multipliers = options.Detail == ResultDetail.Full ? nested.Multipliers() : null,
                Failure = Failure.Of(outcome, $"the round at σ = {sigma:g1}"),
            };
            onRound?.Invoke(round, answer.Point);
            if (!outcome.Converged || round.Complementarity <= options.Gamma)
            {
                return new(answer);
            }

            // While σ is large the last point may solve the next round too. That is no sign of being stuck.
            var wasAskedToMove = answer.Rounds.Count > 1 && (round.Iterations > 0 || sigma <= options.Gamma);
            if ((wasAskedToMove && round.Change < options.Epsilon) || answer.Rounds.Count == MaxRounds)
            {
                return new(answer, IsStill: true);
            }
        }
    }

    private (Outcome, RoundLog) SolveRound(NestedPoint nested, double sigma, RelaxedLevels relaxed, bool isFirst)
    {
        var before = nested.Entries();
        var barrier = relaxed.BarrierShare * sigma / relaxed.LastScale;
        var settings = new Settings
        {
            FirstBarrier = barrier,
            LastBarrier = barrier,
            MaxIterations = options.MaxIterations ?? RoundIterations,
            ProximalWeight = ProximalWeight,
            Tolerance = Math.Max(1e-9, 1000 * barrier),
            RowTolerance = Math.Max(1e-10, 0.1 * sigma),
            StepControl = StepControl.Newton,
            Start = isFirst ? Start.FromMultipliers : Start.Unchanged,
        };
        var outcome = Solver.Solve(settings, work.Monitor);
        var change = nested.Entries().Zip(before, (now, was) => Math.Abs(now - was)).DefaultIfEmpty().Max();
        var complementarity = Math.Max(nested.LargestInnerProduct(), relaxed.LastScale * Solver.Point.LargestProduct());
        return (outcome, new(sigma, outcome.Iterations, complementarity, change));
    }
}
