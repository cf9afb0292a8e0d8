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

    // Moves of a whole sweep of best responses, in the variables' units.
    private const double Settled = 1e-9;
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
        var (point, faces) = (start.Point, (Face?[])start.Faces.Clone());
        var (least, sweepsSinceLeast) = (double.PositiveInfinity, 0);
        for (var sweep = 0; sweep < MaxSweeps && sweepsSinceLeast < 6 && !work.Monitor.Deadline.HasPassed; sweep++)
        {
            var (responded, haveAllResponded) = Sweep(game, work, point, faces);
            var move = game.Model.Distance(point, responded, game.Units.Variables);
            point = responded;
            if (haveAllResponded && (move <= Settled || (move <= NearlySettled && move > 0.7 * least)))
            {
                return start with { Point = point, Faces = faces, Failure = null };
            }

            if (move == 0)
            {
                break;
            }

            (least, sweepsSinceLeast) = move < 0.9 * least ? (move, 0) : (least, sweepsSinceLeast + 1);

            // Newton's method can cycle between faces. Taking turns for a while then breaks the cycle.
            if (haveAllResponded && sweepsSinceLeast < 3
                && new FaceSystem(game, work, point, faces!).Solve() is { } root)
            {
                (point, faces) = (root.Point, root.Faces);
            }
        }

        var ending = work.Monitor.Deadline.HasPassed ? Ending.Stopped : Ending.Stalled;
        point = Stages.MoreFeasible(game.Compiled, point, start.Point);
        return start with { Point = point, Failure = new(ending, "the players' best responses") };
    }

    /// <summary>Each player in turn solves its own levels, with the others still. Its faces are replaced.</summary>
    private static (double[] Point, bool HaveAllResponded) Sweep(
        GameInstance game, Workspace work, double[] point, Face?[] faces)
    {
        var haveAllResponded = true;
        foreach (var (player, levels) in game.Model.Levels.Index())
        {
            var response = new Stages(game, work, work.Solvers.Response(player), [player]).Solve(point, faces);
            haveAllResponded &= response.HasConverged;
            if (response.HasConverged)
            {
                point = response.Point;
                var first = game.Compiled.IndexOf(levels[0]);
                Array.Copy(response.Faces, first, faces, first, levels.Length);
            }
        }

        return (point, haveAllResponded);
    }
}
