using Goop.Equations;
using Goop.Faces;
using Goop.Methods;
using Goop.Numerics.Complementarity;

namespace Goop.Search;

/// <summary>A direction in which one player's level goes on improving, within the constraints.</summary>
/// <param name="Variable">The decision that grows fastest, by its index in the model.</param>
/// <param name="IsRising">Whether it grows upwards.</param>
/// <param name="LevelsOff">Whether the gains die away, so that the level has a bound that it never reaches.</param>
internal sealed record Runaway(Level Level, int Variable, bool IsRising, bool LevelsOff)
{
    /// <summary>Null unless a solve diverged, and its path is such a direction.</summary>
    public static Runaway? Of(GameInstance game, Workspace work, Answer answer)
    {
        if (answer.Failure is not { Ending: Ending.Diverged, Descent: var (aims, from) })
        {
            return null;
        }

        if (!game.Compiled.IsCoupled || answer.Method == SolveMethod.Weighted)
        {
            return Along(game, work, aims, from, answer.Point);
        }

        // Players can drive each other away although each has a best response. One must run away on its own.
        return aims.Select(aim => new Stages(game, work, work.Solvers.Response(aim.Player), [aim.Player]).Solve(from))
            .Select(own => own.Failure is { Ending: Ending.Diverged, Descent: var (levels, start) }
                ? Along(game, work, levels, start, own.Point)
                : null)
            .FirstOrDefault(runaway => runaway is not null);
    }

    private static Runaway? Along(
        GameInstance game, Workspace work, IReadOnlyList<Level> aims, double[] from, double[] to)
    {
        var (first, last, halfway) = (Costs(from), Costs(to), Costs([.. from.Zip(to, (a, b) => 0.5 * (a + b))]));
        var i = Enumerable.Range(0, aims.Count).MaxBy(i => first[i] - last[i]);
        var isInside = game.Compiled.LargestViolation(to) <= 1e-3 + (1e-13 * game.Model.Distance(from, to));

        // Wishes that are met have nothing left to gain, however far the point has gone.
        var isMet = !aims[i].Shape.IsCurvedInOwnDecisions && game.IsAtFloor(aims[i], last[i] * game.Units.Of(aims[i]));
        if (!(first[i] - last[i] > 1e-3) || !isInside || isMet)
        {
            return null;
        }

        var fastest = game.Compiled.Responses[aims[i].Player].Variables
            .Where(v => game.Model.Variables[v].Kind != VariableKind.Slack)
            .MaxBy(v => Math.Abs(Move(v)) / game.Units.Variables[v]);
        var levelsOff = double.IsFinite(game.Floor(aims[i])) || halfway[i] - last[i] < 1e-3 * (first[i] - last[i]);
        return new(aims[i], fastest, Move(fastest) > 0, levelsOff);

        double Move(int v) => to[game.Compiled.Joint.Problem.Inputs[v]] - from[game.Compiled.Joint.Problem.Inputs[v]];

        double[] Costs(double[] point)
        {
            work.Joint.MoveTo(point);
            return [.. aims.Select(aim => work.Joint.Cost(aim) / game.Units.Of(aim))];
        }
    }
}
