using Goop.Results;

namespace Goop.Methods;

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
    public static bool IsLikely(SolveRun run, Candidate answer)
    {
        if (!answer.IsSuccess || answer.Method == SolveMethod.Weighted || run.Compiled.Contacts.Length == 0)
        {
            return false;
        }

        run.Joint.MoveTo(answer.Point);
        run.Joint.Evaluator.EvaluateSlopes();
        foreach (var (level, prices) in run.Compiled.Levels.Zip(answer.Prices!))
        {
            var unit = run.Units.Of(level);
            var shortfall = run.Joint.Cost(level) - run.Floor(level);
            var isLastOfMany = level.Rank > 0 && run.Model.IsLast(level);
            if (prices is not null && double.IsFinite(shortfall) && shortfall > Negligible * unit && !isLastOfMany
                && run.Compiled.Contacts.Any(f => prices[f] * run.Units.Functions[f] > Negligible * unit
                    && run.Model.Functions[f].Binds(level.Player)
                    && (level.Rank == 0 || IsInLine(run, f))))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the other answer is better for the players together, at the first rank where they differ.
    /// </summary>
    public static bool IsRelieved(SolveRun run, Candidate answer, Candidate other)
    {
        var changes = new double[run.Model.Depth];
        foreach (var (point, sign) in new[] { (answer.Point, -1), (other.Point, 1) })
        {
            run.Joint.MoveTo(point);
            foreach (var level in run.Compiled.Levels)
            {
                changes[level.Rank] += sign * run.Joint.Cost(level) / run.Units.Of(level);
            }
        }

        return changes.FirstOrDefault(change => Math.Abs(change) > Negligible) < 0;
    }

    /// <summary>
    /// The constraint depends on some decision, yet has no slope in it: nothing says which way to give.
    /// </summary>
    private static bool IsInLine(SolveRun run, int function)
    {
        var problem = run.Compiled.Joint.Problem;
        var slopes = Enumerable.Range(problem.Starts[function], problem.Starts[function + 1] - problem.Starts[function])
            .Select(p => Math.Abs(run.Joint.Evaluator.Slopes[p]) * run.Units.Variables[problem.Columns[p]])
            .ToList();
        return slopes.Min() < Negligible * slopes.Max();
    }
}
