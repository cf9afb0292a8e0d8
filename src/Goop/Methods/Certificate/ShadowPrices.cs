using Goop.Equations;

namespace Goop.Methods.Certificate;

/// <summary>
/// A stage's multipliers price its level against the other players as they then stood. Where levels depend on other
/// players, who move on in later stages, each level is priced again at the final point.
/// </summary>
internal static class ShadowPrices
{
    public static Candidate Refresh(SolveRun run, Candidate candidate)
    {
        if (!candidate.IsSuccess || candidate.Method == SolveMethod.Weighted || !run.Compiled.IsCoupled)
        {
            return candidate;
        }

        run.Monitor.Enter(Phase.Certify, 0.95);
        LevelPrices?[] prices = [.. candidate.Prices!];
        foreach (var (player, levels) in run.Model.Levels.Index().Where(entry => entry.Item.Length > 1))
        {
            var problem = new ResponseProblem(run, player, candidate.Point);
            foreach (var level in levels)
            {
                prices[run.Compiled.IndexOf(level)] = Price(run, problem, level);
            }
        }

        return candidate with { Prices = prices };
    }

    private static LevelPrices? Price(SolveRun run, ResponseProblem problem, Level level)
    {
        if (problem.Holds[level.Rank].IsAtFloor)
        {
            return LevelPrices.Zero;
        }

        problem.Pose(level, 1 / run.Units.Of(level), run.Units.Of);
        return problem.Solver.Solve(ResponseProblem.Precise, run.Monitor).Converged ? problem.Solver.Prices(level) : null;
    }
}
