using Goop.Methods.Certificate;

namespace Goop.Methods.Staged;

/// <summary>
/// Removes the error that a stale cap or a heavy weight leaves. Each player in turn solves its own levels with the
/// others still, where a cap cannot go stale. This need not converge, so it is only a polish.
/// </summary>
internal static class BestResponseSweeps
{
    private const int MaxSweeps = 60;

    // Moves of a whole sweep, in the variables' units.
    private const double Settled = 1e-7;
    private const double NearlySettled = 1e-4;

    /// <summary>
    /// The point at which the sweeps settle, or else the one given; either way with its levels priced anew.
    /// </summary>
    public static Candidate Polish(SolveRun run, Candidate rough, Strategy strategy)
    {
        double[] point = [.. rough.Point];
        LevelPrices?[] prices = [.. rough.Prices!];
        var best = rough;
        var players = Enumerable.Range(0, run.Model.Levels.Length);
        var (lastMove, moveBefore) = (double.PositiveInfinity, double.PositiveInfinity);
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double[] before = [.. point];
            if (!players.All(player => TryRespond(run, player, point, prices, strategy)))
            {
                break;
            }

            var move = run.Model.Distance(before, point, run.Units.Variables);
            if (move <= NearlySettled && run.Compiled.LargestViolation(point) <= Judge.FeasibilityTolerance)
            {
                var isUnmoved = sweep == 0 && move <= 10 * Settled;
                best = isUnmoved
                    ? KeepCommonPrices(run, rough, prices)
                    : rough with { Point = [.. point], Prices = [.. prices] };
                if (isUnmoved || move <= Settled)
                {
                    break;
                }
            }

            if (move > 0.8 * moveBefore)
            {
                break;
            }

            (lastMove, moveBefore) = (move, lastMove);
        }

        return best;
    }

    /// <summary>The last stage was solved at this very point, and gave a shared constraint one price for all.</summary>
    private static Candidate KeepCommonPrices(SolveRun run, Candidate rough, LevelPrices?[] prices) => rough with
    {
        Prices = [.. run.Compiled.Levels.Select((level, i) => run.Model.IsLast(level) ? rough.Prices![i] : prices[i])],
    };

    private static bool TryRespond(SolveRun run, int player, double[] point, LevelPrices?[] prices, Strategy strategy)
    {
        var problem = new ResponseProblem(run, player, point);
        var tangencies = new Tangencies(run, problem.Solver, strategy.Freezing);
        foreach (var level in problem.Levels)
        {
            problem.HoldAnew(level);
            prices[run.Compiled.IndexOf(level)] = LevelPrices.Zero;
            if (problem.Holds[level.Rank].IsAtFloor && run.Compiled.LargestViolation(point) <= 1e-8)
            {
                continue;
            }

            problem.PoseExactly(level, strategy.UsesPins);
            tangencies.Freeze();
            var settings = run.Settings with
            {
                FirstBarrier = 1e-5,
                LastBarrier = StagedMethod.LastBarrier,
                AcceptableBarrier = 1e-7,
                LeastRelaxation = StagedMethod.LastRelaxation(run),
            };
            if (!problem.Solver.Solve(settings, run.Monitor).Converged)
            {
                return false;
            }

            prices[run.Compiled.IndexOf(level)] = problem.Solver.Prices(level, tangencies.Multipliers());
            tangencies.Note(level);
            problem.Solver.WriteTo(point);
            run.Compiled.Tighten(point);
            problem.HoldAnew(level);
        }

        return true;
    }
}
