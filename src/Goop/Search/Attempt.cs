using Goop.Certificate;
using Goop.Equations;
using Goop.Faces;
using Goop.Methods;
using Goop.Numerics.Complementarity;
using Goop.Progress;

namespace Goop.Search;

/// <summary>The one loop from one start: the method, then the certificate, then again from a better response.</summary>
internal sealed class Attempt(Workspace work, SolverOptions options, Action<RoundLog, double[]>? onRound)
{
    private const int MaxResponses = 4;
    private const int MaxRefits = 8;

    /// <summary>An answer is found again if its units were wrong by more than this factor.</summary>
    private const double Misfit = 1e3;

    public StepControl StepControl { get; init; }

    /// <summary>The one place where a point is called solved.</summary>
    public Candidate Judge(GameInstance game, Answer answer)
    {
        var excess = Feasibility.Excess(game, work.Joint, answer.Point);
        var conclusion = answer.Failure switch
        {
            { Ending: Ending.Stopped } => Conclusion.Stopped,
            null when excess <= 1 => Conclusion.Converged,
            _ => Conclusion.NotConverged,
        };
        if (conclusion != Conclusion.Converged || !options.Certify || answer.Method == SolveMethod.Weighted)
        {
            return new(game, answer, conclusion, excess);
        }

        work.Monitor.Enter(Phase.Certify, 0.5);
        var verdict = BestResponseCheck.Judge(game, work, answer.Point, answer.Faces);
        conclusion = work.Monitor.Deadline.HasPassed ? Conclusion.Stopped
            : verdict.Fault is null ? Conclusion.Solved
            : Conclusion.NotConverged;
        return new(game, answer, conclusion, excess) { Verdict = verdict };
    }

    /// <param name="expected">The faces of an answer near the start, if there is one.</param>
    public Candidate From(GameInstance game, double[] start, IReadOnlyList<Face?>? expected = null)
    {
        var (responses, firstBarrier) = (0, Stages.UsualBarrier);
        while (true)
        {
            var candidate = SolveInFittingUnits(game, start, firstBarrier, expected);
            if (candidate.Verdict?.Better is not { } better || responses++ == MaxResponses)
            {
                return candidate;
            }

            // A smaller barrier does not carry the point back to the saddle that it has left.
            (game, start, expected) = (candidate.Game, better, null);
            firstBarrier = Math.Max(1e-6, 0.03 * firstBarrier);
        }
    }

    /// <summary>
    /// Units that suited the way from a far guess can be too coarse for the answer, and a far answer looks like a
    /// runaway in units that suited the guess. So an ending stands only in units that fit it.
    /// </summary>
    private Candidate SolveInFittingUnits(
        GameInstance game, double[] start, double firstBarrier, IReadOnlyList<Face?>? expected)
    {
        Candidate? earlier = null;
        for (var refits = 0; ; refits++)
        {
            var answer = Solve(game, start, firstBarrier, expected);
            var ending = answer.Failure?.Ending ?? Ending.Converged;
            if (earlier is not null && ending is not (Ending.Converged or Ending.Stopped))
            {
                return earlier.Answer.HasConverged ? Judge(earlier.Game, earlier.Answer) : earlier;
            }

            var isCurvedAnswer = answer.HasConverged && !game.Compiled.IsQuadratic;
            var moved = game with { Units = game.Units.AfterMove(game.Model, start, answer.Point, isCurvedAnswer) };
            var fitted = ending == Ending.Stopped ? game : work.MeasureAt(moved, answer.Point);
            if (ending == Ending.Diverged)
            {
                earlier = Judge(game, answer) with { Runaway = Runaway.Of(game, work, answer) };
                if (earlier.Runaway is null)
                {
                    return earlier;
                }
            }
            else if (refits < MaxRefits && DidNotFit(game, fitted, answer))
            {
                earlier = answer.HasConverged ? new(fitted, answer, Conclusion.Converged, 0) : Judge(game, answer);
            }
            else
            {
                if (refits == MaxRefits && game.Model.Distance(start, answer.Point, game.Units.Variables) > 0.5)
                {
                    // Every finer unit has led further on: the cost has a bound that it never reaches.
                    return Judge(fitted, answer with { Failure = new(Ending.Diverged, "ever finer units") });
                }

                // A runaway may end where the numbers overflow, which is no answer.
                var judged = Judge(answer.HasConverged ? fitted : game, answer);
                var isRunaway = earlier?.Runaway is not null && judged.Conclusion == Conclusion.NotConverged;
                return isRunaway ? earlier! : judged;
            }

            (game, start, expected) = (fitted, answer.Point, answer.HasConverged ? answer.Faces : null);
        }
    }

    private static bool DidNotFit(GameInstance used, GameInstance fitted, Answer answer) =>
        used.Compiled.Levels.Any(level => Misfit * fitted.Units.Of(level) < used.Units.Of(level))
        || (!answer.HasConverged
            && used.Units.Variables.Zip(fitted.Units.Variables, (a, b) => Math.Max(a / b, b / a)).Max() > Misfit);

    private Answer Solve(
        GameInstance game, double[] start, double firstBarrier, IReadOnlyList<Face?>? expected)
    {
        if (options.Method == SolveMethod.Weighted)
        {
            work.Monitor.Enter(Phase.Stage, 0.1);
            var weighted = new WeightedMethod(game, work, StepControl).Baseline(start, options.Alpha);
            onRound?.Invoke(weighted.Rounds[0], weighted.Point);
            return weighted;
        }

        var stages = new Stages(game, work, work.Joint, [.. Enumerable.Range(0, game.Model.Levels.Length)])
        {
            FirstBarrier = firstBarrier,
            StepControl = StepControl,
            OnRound = onRound,
        };
        return StagedMethod.Solve(game, work, stages, start, expected);
    }
}
