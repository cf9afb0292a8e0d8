using Goop.Equations;

namespace Goop.Methods.Certificate;

/// <summary>What the certificate found.</summary>
/// <param name="Gains">By index in <see cref="CompiledGame.Levels"/>; null for a level that it did not reach.</param>
/// <param name="Fault">The first level that can gain, or whose search failed; null when the point stands.</param>
/// <param name="Better">That level's better response, if one was found.</param>
internal sealed record Verdict(double?[] Gains, Level? Fault = null, BetterResponse? Better = null);

/// <param name="Point">The point with one player's decisions changed.</param>
/// <param name="WasHiddenByPins">Whether it showed only when the levels above were held by their values alone.</param>
internal sealed record BetterResponse(double[] Point, bool WasHiddenByPins);

/// <summary>
/// The certificate. For each player, with the others still, it solves each level again from a displaced start while
/// the levels above keep their values. A saddle or a stale cap shows as a gain.
/// </summary>
/// <param name="method">The method that found the point.</param>
internal sealed class BestResponseCheck(SolveRun run, double[] point, SolveMethod method)
{
    /// <summary>A level this near its floor, in the user's units, leaves no room that its pins could hide.</summary>
    private const double NoShortfall = 3e-8;

    private const int FewDecisions = 40;

    // Where searches start, as multiples of the usual displacement. With few decisions, one direction may miss the
    // way down from an inflection, and more are cheap. The nearer starts are for when none of those comes back.
    private static readonly double[] UsualStarts = [1];
    private static readonly double[] StartsForFewDecisions = [1, -1, 10, -10];
    private static readonly double[] NearerStarts = [0.1, -0.01, 0];

    private readonly double?[] gains = new double?[run.Compiled.Levels.Length];
    private readonly double[] values = run.Compiled.PreferenceValues(point);

    public Verdict Run()
    {
        run.Monitor.Enter(Phase.Certify, 0.5);
        for (var player = 0; player < run.Model.Levels.Length; player++)
        {
            var problem = new ResponseProblem(run, player, point);
            foreach (var level in problem.Levels)
            {
                if (Check(problem, level) is { } fault)
                {
                    return fault;
                }
            }
        }

        return new(gains);
    }

    private Verdict? Check(ResponseProblem problem, Level level)
    {
        var (hold, value) = (problem.Holds[level.Rank], values[run.Compiled.IndexOf(level)]);
        var (shortfall, tolerance) = (hold.Cost - run.Floor(level), Tolerances.Gain(run, level, hold.Cost, value));
        if (shortfall <= tolerance)
        {
            gains[run.Compiled.IndexOf(level)] = Math.Max(0, shortfall);
            problem.Holds[level.Rank] = hold with { IsAtFloor = shortfall <= 1e-3 * tolerance };
            return null;
        }

        var search = new ResponseSearch(run, problem, level, tolerance);
        if (SearchNearby(problem, level, search, tolerance) is { } fault)
        {
            return fault;
        }

        var mayHideRoom = run.Model.Above(level)
            .Where(above => problem.Holds[above.Rank] is { Pins.Length: > 0 } held
                && held.Cost - run.Floor(above) > NoShortfall)
            .ToList();
        var gain = mayHideRoom.Count > 0 ? search.WithoutPinsOf(mayHideRoom, method == SolveMethod.Staged) : 0;
        return gain > Tolerances.LargestGain(hold.Cost, value)
            ? Refute(problem, level, gain, wasHiddenByPins: true)
            : null;
    }

    private Verdict? SearchNearby(ResponseProblem problem, Level level, ResponseSearch search, double tolerance)
    {
        var (index, hold) = (run.Compiled.IndexOf(level), problem.Holds[level.Rank]);
        var subgame = problem.Solver.Subgame;
        var isSmall = subgame.Variables.Count(v => run.Model.Variables[v].Kind != VariableKind.Slack) <= FewDecisions;
        var starts = isSmall && subgame.Problem.Curvatures.Length > 0 ? StartsForFewDecisions : UsualStarts;
        foreach (var start in starts.Concat(NearerStarts.TakeWhile(_ => gains[index] is null)))
        {
            var (gain, isSettled) = search.From(start * ResponseSearch.Displacement);
            if (gain > tolerance)
            {
                return Refute(problem, level, gain, wasHiddenByPins: false);
            }

            // A search that ended somewhere worse says nothing about this point.
            var worstReturn = hold.Cost + (3 * Tolerances.ScaledGain * run.Units.Of(level));
            if (isSettled && problem.Solver.Cost(level) <= worstReturn)
            {
                gains[index] = Math.Max(gains[index] ?? 0, gain);
                DropLoosePins(problem, level);
                if (isSmall && search.Untethered() is var farGain && farGain > tolerance)
                {
                    return Refute(problem, level, farGain, wasHiddenByPins: false);
                }
            }
        }

        return gains[index] is null ? new(gains, level) : null;
    }

    private Verdict Refute(ResponseProblem problem, Level level, double gain, bool wasHiddenByPins)
    {
        gains[run.Compiled.IndexOf(level)] = gain;
        double[] better = [.. point];
        problem.Solver.WriteTo(better);
        run.Compiled.Tighten(better);
        return new(gains, level, new(better, wasHiddenByPins));
    }

    /// <summary>
    /// If the search found the same value with other pins, the level's minimizers do not share them, and holding them
    /// would hide responses from the levels below.
    /// </summary>
    private void DropLoosePins(ResponseProblem problem, Level level)
    {
        var hold = problem.Holds[level.Rank];
        var found = problem.Solver.PinValues(level);
        for (var i = 0; i < hold.Pins.Length; i++)
        {
            var allowed = 0.1 * ResponseSearch.Displacement * run.Units.Functions[level.FirstPin + i];
            if (Math.Abs(found[i] - hold.Pins[i]) > allowed)
            {
                problem.Holds[level.Rank] = hold with { Pins = [] };
            }
        }
    }
}
