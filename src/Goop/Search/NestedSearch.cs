using Goop.Faces;
using Goop.Methods;
using Goop.Methods.Nested;
using Goop.Numerics.Complementarity;

namespace Goop.Search;

/// <summary>
/// Anneals from an equilibrium that the stages have found, and finishes the last round on its faces. They give the
/// limit of GOOP(σ) as σ → 0, so annealing never leaves an answer less exact than its start.
/// </summary>
internal sealed class NestedSearch(Workspace work, SolverOptions options, NestedSystem system)
{
    /// <summary>A limit within this many units of the start is the start, and needs no second certificate.</summary>
    private const double SamePoint = 1e-6;

    private static readonly double[] FirstRelaxations = [1e-5, 1e-6];

    /// <returns>If no σ₀ can be annealed, the start, which is a root of GOOP(0), with the failure beside it.</returns>
    public Candidate From(Candidate start, Action<RoundLog, double[]>? onRound)
    {
        var method = new NestedMethod(start.Game, work, system, options);
        var sigmas = options.Sigma0 is { } asked ? FirstRelaxations.Prepend(asked).Distinct() : FirstRelaxations;
        Answer? failed = null;
        foreach (var sigma in sigmas)
        {
            var (answer, isStill) = method.Anneal(start.Answer, sigma, onRound);
            if (isStill || answer.HasConverged)
            {
                var annealed = isStill
                    ? start with { Answer = answer, Conclusion = Conclusion.LowPrecision, Verdict = null }
                    : Finish(start, answer);
                return annealed with { OtherSigma0 = failed is not null && options.Sigma0 is not null ? sigma : null };
            }

            failed = answer with { Point = start.Answer.Point };
            if (answer.Failure!.Ending == Ending.Stopped)
            {
                return start with { Answer = failed, Conclusion = Conclusion.Stopped };
            }
        }

        return start with { Answer = failed! with { Failure = null }, AnnealingFailure = failed.Failure };
    }

    private Candidate Finish(Candidate start, Answer annealed)
    {
        var game = start.Game;
        var limit = StagedMethod.Solve(game, work, Stages.Joint(game, work), annealed.Point, start.Answer.Faces);
        var atStart = start with { Answer = annealed with { Point = start.Answer.Point } };
        var distance = game.Model.Distance(limit.Point, start.Answer.Point, game.Units.Variables);
        if (!limit.HasConverged || distance <= SamePoint)
        {
            return atStart;
        }

        var finished = annealed with { Point = limit.Point, Faces = limit.Faces };
        var judged = new Attempt(work, options, onRound: null).Judge(game, finished);
        return judged.Conclusion == Conclusion.Solved ? judged : atStart;
    }
}
