using Goop.Methods.Certificate;

namespace Goop.Methods.Staged;

/// <summary>
/// Removes the error that heavy weights leave. Each player in turn solves its own levels with the others still, where
/// caps cannot go stale. This need not converge, so it is only a polish.
/// </summary>
internal static class BestResponseSweeps
{
    private const int MaxSweeps = 30;

    // Distances in the variables' units.
    private const double Settled = 1e-6;
    private const double Strayed = 0.3;

    /// <returns>The point at which the sweeps settled, or else the one given.</returns>
    public static double[] Polish(SolveRun run, double[] rough)
    {
        double[] point = [.. rough];
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double[] before = [.. point];
            if (!Enumerable.Range(0, run.Model.Levels.Length).All(player => TryRespond(run, player, point))
                || run.Model.Distance(rough, point, run.Units.Variables) > Strayed)
            {
                break;
            }

            if (run.Model.Distance(before, point, run.Units.Variables) <= Settled)
            {
                return point;
            }
        }

        return rough;
    }

    private static bool TryRespond(SolveRun run, int player, double[] point)
    {
        var problem = new ResponseProblem(run, player, point);
        foreach (var level in problem.Levels)
        {
            problem.Pose(level, 1 / run.Units.Of(level), run.Units.Of);
            if (!problem.Solver.Solve(ResponseProblem.Precise, run.Monitor).Converged)
            {
                return false;
            }

            problem.Solver.WriteTo(point);
            run.Compiled.Tighten(point);
            problem.HoldAnew(level);
        }

        return true;
    }
}
