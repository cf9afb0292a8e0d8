using Goop.Equations;
using Goop.Faces;

namespace Goop.Search;

/// <summary>
/// Recognizes an equilibrium in which players block each other, when another start might let them pass.
/// </summary>
internal static class Deadlock
{
    /// <summary>A scaled price, or a difference in cost, below this is none.</summary>
    private const double Negligible = 1e-3;

    /// <summary>
    /// Whether a curved constraint between players keeps a level from its floor: any player's first level, or a later
    /// one where the players are exactly in line.
    /// </summary>
    public static bool IsLikely(Workspace work, Candidate candidate)
    {
        var (game, answer) = (candidate.Game, candidate.Answer);
        if (!candidate.IsSuccess || answer.Method == SolveMethod.Weighted || game.Compiled.Contacts.Length == 0)
        {
            return false;
        }

        work.Joint.MoveTo(answer.Point);
        work.Joint.Evaluator.EvaluateSlopes();
        foreach (var face in answer.Faces.OfType<Face>())
        {
            var level = face.Level;
            var unit = game.Units.Of(level);
            var shortfall = work.Joint.Cost(level) - game.Floor(level);
            var isLastOfMany = level.Rank > 0 && game.Model.IsLast(level);
            if (double.IsFinite(shortfall) && shortfall > Negligible * unit && !isLastOfMany
                && face.Priced(game.Compiled).Any(row => game.Compiled.Contacts.AsSpan().BinarySearch(row.Function) >= 0
                    && row.Price * game.Units.Functions[row.Function] > Negligible * unit
                    && (level.Rank == 0 || IsInLine(game, work, row.Function))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the other answer is better for the players together, at the first rank where they differ.
    /// </summary>
    public static bool IsRelieved(Workspace work, Candidate answer, Candidate other)
    {
        var game = answer.Game;
        var changes = new double[game.Model.Depth];
        foreach (var (point, sign) in new[] { (answer.Answer.Point, -1), (other.Answer.Point, 1) })
        {
            work.Joint.MoveTo(point);
            foreach (var level in game.Compiled.Levels)
            {
                changes[level.Rank] += sign * work.Joint.Cost(level) / game.Units.Of(level);
            }
        }

        return changes.FirstOrDefault(change => Math.Abs(change) > Negligible) < 0;
    }

    /// <summary>
    /// The constraint depends on some decision, yet has no slope in it: nothing says which way to give.
    /// </summary>
    private static bool IsInLine(GameInstance game, Workspace work, int function)
    {
        var problem = game.Compiled.Joint.Problem;
        var slopes = Enumerable.Range(problem.Starts[function], problem.Starts[function + 1] - problem.Starts[function])
            .Select(p => Math.Abs(work.Joint.Evaluator.Slopes[p]) * game.Units.Variables[problem.Columns[p]])
            .ToList();
        return slopes.Min() < Negligible * slopes.Max();
    }
}
