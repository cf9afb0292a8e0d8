using Goop.Methods.Certificate;
using Goop.Methods.Staged;

namespace Goop.Methods;

/// <summary>
/// Solves from one start and has the answer judged. After a refutation it goes on from the better response. It
/// remembers the best point that it has seen.
/// </summary>
internal sealed class Attempts(SolveRun run)
{
    private const int MaxResponses = 4;

    // Each refit gains several orders of magnitude, so this many come down from the largest double.
    private const int MaxRefits = 40;

    public Candidate? Best { get; private set; }

    /// <summary>
    /// Units that suited the way from a far guess can be too coarse for the answer, and every tolerance with them. So
    /// an answer stands only once it has been found and judged in units that fit it.
    /// </summary>
    public Candidate From(double[] start, Strategy strategy)
    {
        Candidate? coarse = null;
        var (responses, refits) = (0, 0);
        while (true)
        {
            var found = Stabilize(Pass(start, strategy), ref strategy);
            var (candidate, better) = Judge.Rule(run, found);
            if (candidate.WasStopped || !found.IsSuccess)
            {
                return Consider(coarse is null || candidate.WasStopped ? candidate : JudgeInItsOwnUnits(coarse));
            }

            start = better?.Point ?? candidate.Point;
            if (refits++ < MaxRefits && run.TryRefitUnits(start))
            {
                coarse = candidate.IsSuccess ? candidate : null;
                continue;
            }

            if (better is null || responses++ == MaxResponses)
            {
                return Consider(candidate);
            }

            // A second refutation is seldom another saddle. More often σ has left room beside a curved row.
            Consider(candidate);
            strategy = strategy with
            {
                FirstBarrier = Math.Max(1e-6, 0.1 * strategy.FirstBarrier),
                UsesPins = strategy.UsesPins && !better.WasHiddenByPins,
                Freezing = responses % 2 == 0 ? Freezing.All : Freezing.None,
            };
        }
    }

    /// <summary>The best point is a feasible one that got furthest, or else the one nearest to feasible.</summary>
    public Candidate Consider(Candidate candidate)
    {
        if (Best is null || Rank(candidate).CompareTo(Rank(Best)) < 0)
        {
            Best = candidate;
        }

        return candidate;
    }

    private Candidate JudgeInItsOwnUnits(Candidate candidate)
    {
        var refits = 0;
        while (refits < MaxRefits && run.TryRefitUnits(candidate.Point))
        {
            refits++;
        }

        return Judge.Rule(run, candidate).Judged;
    }

    /// <summary>Solves again if rounding decided the answer. The strategy then stays lenient.</summary>
    private Candidate Stabilize(Candidate found, ref Strategy strategy)
    {
        if (!found.IsSuccess || found.Method != SolveMethod.Staged
            || Conditioning.IllConditionedLevels(run, found) is not { Count: > 0 } levels)
        {
            return found;
        }

        var lenient = strategy with { Presumed = [], IllConditioned = [.. strategy.IllConditioned.Union(levels)] };
        if (Pass(found.Point, lenient) is not { IsSuccess: true } stable)
        {
            return found;
        }

        strategy = lenient;
        return stable;
    }

    private Candidate Pass(double[] start, Strategy strategy) => run.Options.Method == SolveMethod.Weighted
        ? new WeightedMethod(run, strategy).Baseline(start)
        : new StagedMethod(run, strategy).Solve(start);

    private (double Violation, bool IsUnjudged, int RoundsMissing) Rank(Candidate candidate) => (
        Math.Max(run.Compiled.LargestViolation(candidate.Point), Judge.FeasibilityTolerance),
        candidate.Gains is null,
        -candidate.Rounds.Count);
}
