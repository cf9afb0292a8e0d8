using Goop.Equations;
using Goop.Faces;

namespace Goop.Methods;

/// <summary>The Gauss-Seidel method: each player in turn solves its own levels, with the others still.</summary>
internal sealed class BestResponses(GameInstance game, Workspace work, double[] start, IEnumerable<Face?> faces)
{
    /// <summary>A shorter move, in the variables' units, is none.</summary>
    private const double Still = 1e-9;

    // How many players, counting back from the last turn, have responded to the point as it stands.
    private int content;

    public double[] Point { get; private set; } = start;

    public Face?[] Faces { get; } = [.. faces];

    /// <summary>
    /// Whether nobody else has moved since the last one who did. That one is not asked again: among answers that are
    /// equally good, it might pick another each time.
    /// </summary>
    public bool AreSettled => content == game.Model.Levels.Length;

    /// <summary>Gives each player a turn, unless they settle before.</summary>
    /// <returns>The longest move, how many players moved, and whether all found a response.</returns>
    public (double Move, int Movers, bool HaveAllResponded) Sweep()
    {
        var (longest, movers, haveAllResponded) = (0.0, 0, true);
        for (var player = 0; player < game.Model.Levels.Length && !AreSettled; player++)
        {
            if (Respond(player) is not { } move)
            {
                (content, haveAllResponded) = (0, false);
                continue;
            }

            longest = Math.Max(longest, move);
            (content, movers) = move <= Still ? (content + 1, movers) : (1, movers + 1);
        }

        return (longest, movers, haveAllResponded);
    }

    /// <returns>How far the player moved; null if it found no response.</returns>
    private double? Respond(int player)
    {
        var response = new Stages(game, work, work.Solvers.Response(player), [player]).Solve(Point, Faces);
        if (!response.HasConverged)
        {
            return null;
        }

        var move = game.Model.Distance(Point, response.Point, game.Units.Variables);
        var levels = game.Model.Levels[player];
        var first = game.Compiled.IndexOf(levels[0]);
        Array.Copy(response.Faces, first, Faces, first, levels.Length);
        Point = response.Point;
        return move;
    }
}
