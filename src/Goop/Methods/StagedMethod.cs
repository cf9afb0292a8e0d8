using Goop.Equations;
using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Methods;

/// <summary>
/// One ordinary game for each rank. Where no held level mentions another player, those stages solve the
/// <see cref="FaceSystem"/> block by block. Otherwise a later stage can change what an earlier one found, and Newton's
/// method on the whole system finishes: each player's own stages give the faces, and the system gives the point.
/// </summary>
internal static class StagedMethod
{
    private const int MaxSweeps = 60;

    /// <summary>A sweep that moves less, in the variables' units, and no less than the last, is rounding.</summary>
    private const double NearlySettled = 1e-6;

    /// <param name="expected">The faces of an answer nearby, if there is one.</param>
    public static Answer Solve(
        GameInstance game, Workspace work, Stages stages, double[] start, IReadOnlyList<Face?>? expected = null)
    {
        var answer = stages.Solve(start, expected);
        if (answer.Failure is { Ending: Ending.Stopped } || game.Model.Levels.Length == 1)
        {
            return answer;
        }

        if (!answer.HasConverged)
        {
            var mayBeStale = game.Compiled.IsCoupled
                && answer.Failure is not { IsUnheld: true, Ending: Ending.Infeasible };
            return mayBeStale && Settle(game, work, answer with { Point = start }) is { HasConverged: true } settled
                ? settled
                : answer;
        }

        var isTriangular = game.Compiled.Levels.All(level =>
            game.Model.IsLast(level) || !(level.IsCoupled || level.HasTolerance));
        return isTriangular ? answer : Settle(game, work, answer);
    }

    /// <summary>Goes on from a point until each player's stages leave it where it is.</summary>
    private static Answer Settle(GameInstance game, Workspace work, Answer start)
    {
        var turns = new BestResponses(game, work, start.Point, start.Faces);
        var (least, sweepsSinceLeast) = (double.PositiveInfinity, 0);
        for (var sweep = 0; sweep < MaxSweeps && sweepsSinceLeast < 6 && !work.Monitor.Deadline.HasPassed; sweep++)
        {
            var (move, movers, haveAllResponded) = turns.Sweep();
            if (turns.AreSettled || (haveAllResponded && move <= NearlySettled && move > 0.7 * least))
            {
                return start with { Point = turns.Point, Faces = turns.Faces, Failure = null };
            }

            if (move == 0)
            {
                break;
            }

            (least, sweepsSinceLeast) = move < 0.9 * least ? (move, 0) : (least, sweepsSinceLeast + 1);

            // Newton's method can cycle between faces. Taking turns for a while then breaks the cycle.
            if (haveAllResponded && movers > 1 && sweepsSinceLeast < 3
                && new FaceSystem(game, work, turns.Point, turns.Faces!).Solve() is { } root)
            {
                turns = new(game, work, root.Point, root.Faces);
            }
        }

        var ending = work.Monitor.Deadline.HasPassed ? Ending.Stopped : Ending.Stalled;
        var point = Stages.MoreFeasible(game.Compiled, turns.Point, start.Point);
        return start with { Point = point, Failure = new(ending, "the players' best responses") };
    }
}
