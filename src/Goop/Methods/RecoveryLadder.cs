using Goop.Methods.Certificate;
using Goop.Methods.Staged;
using Goop.Methods.Starts;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

/// <summary>
/// Seeks a certified point by a bounded, deterministic series of attempts. After a refutation it goes on from the
/// better response; after a failure it changes how levels are held, or starts somewhere else.
/// </summary>
internal sealed class RecoveryLadder(SolveRun run, StartingPoints starts)
{
    public const double FeasibilityTolerance = 1e-6;

    private const int MaxResponses = 4;
    private const int StartsBeforeInfeasible = 4;

    private Candidate? best;

    /// <summary>The rungs: how far from the guess to start, and how to run the stages.</summary>
    private IEnumerable<(double Spread, Strategy Strategy)> Rungs()
    {
        var usual = new Strategy();
        var isCoupled = !run.Compiled.Joint.Problem.IsSymmetric;
        yield return (0, usual);
        if (isCoupled)
        {
            yield return (0, usual with { Weighing = Weighing.Exposed });
            yield return (0, usual with { Weighing = Weighing.Coupled });
            yield return (0, usual with { StepControl = StepControl.Newton });
        }

        yield return (0.1, usual with { UsesPins = false });
        yield return (0.3, usual with { FirstBarrier = 1e-2 });
        yield return (0.3, usual with { Weighing = Weighing.All });
        yield return (1, usual with { FirstBarrier = 1e-4 });
        yield return (1, usual with { StepControl = isCoupled ? StepControl.Newton : StepControl.Descent });
        yield return (3, usual with { Weighing = Weighing.Coupled });
        yield return (3, usual with { UsesPins = false, FirstBarrier = 1e-4 });
    }

    /// <param name="leastSpread">How far from the guess even the first start lies.</param>
    /// <param name="isWarm">Whether the guess is an earlier answer, which is first tried as it is.</param>
    public Candidate Climb(double leastSpread, bool isWarm, int maxRungs)
    {
        if (isWarm && starts.Draw(0, isWarm) is { } warm
            && Attempt(warm, new() { FirstBarrier = Numerics.Tune.Get("warmmu", 1e-4) }) is var answer && (answer.IsSuccess || answer.WasStopped))
        {
            return answer;
        }

        var (infeasibleStarts, runaways) = (0, 0);
        foreach (var (spread, strategy) in Rungs().Take(maxRungs))
        {
            run.Monitor.Enter(Phase.Start, 0.05);
            if (starts.Draw(Math.Max(spread, leastSpread)) is not { } start)
            {
                break;
            }

            var candidate = new WeightedMethod(run).WarmUp(start, strategy.StepControl);
            if (candidate.Status == SolveStatus.Infeasible || candidate.WasStopped)
            {
                Consider(candidate);
                infeasibleStarts += spread > 0 || infeasibleStarts == 0 ? 1 : 0;
            }
            else
            {
                // A weighted sum can be unbounded where the ordered preferences are not.
                candidate = Attempt(candidate.IsSuccess ? candidate.Point : start, strategy);
            }

            if (candidate.IsSuccess)
            {
                return candidate;
            }

            if (candidate.WasStopped)
            {
                return best! with { Status = candidate.Status };
            }

            if (candidate.Runaway is not null && ++runaways == 2)
            {
                return candidate with { Status = SolveStatus.Unbounded };
            }

            if (infeasibleStarts == StartsBeforeInfeasible && best!.Status == SolveStatus.Infeasible)
            {
                break;
            }
        }

        return best ?? new(SolveMethod.Staged, SolveStatus.Infeasible, run.Guess);
    }

    /// <summary>Gives a converged point its final status.</summary>
    public static (Candidate Judged, Verdict? Verdict) Judge(SolveRun run, Candidate candidate)
    {
        if (candidate.Status != SolveStatus.Converged)
        {
            return (candidate, null);
        }

        if (!(run.Compiled.LargestViolation(candidate.Point) <= FeasibilityTolerance))
        {
            return (candidate with { Status = SolveStatus.Infeasible }, null);
        }

        if (!run.Options.Certify || candidate.Method == SolveMethod.Weighted)
        {
            return (candidate, null);
        }

        var verdict = new BestResponseCheck(run, candidate.Point).Run();
        var status = verdict.Fault is null ? SolveStatus.Solved
            : run.Monitor.Deadline.HasPassed ? run.Monitor.Deadline.Status : SolveStatus.NotConverged;
        return (candidate with { Status = status, Gains = verdict.Gains, Cause = Messages.Refutation(run, verdict) }, verdict);
    }

    private Candidate Attempt(double[] start, Strategy strategy)
    {
        for (var responses = 0; ; responses++)
        {
            var found = run.Options.Method == SolveMethod.Weighted
                ? new WeightedMethod(run).Baseline(start, strategy.StepControl)
                : new StagedMethod(run, strategy).Solve(start);
            var (candidate, verdict) = Judge(run, found);
            if (Numerics.Tune.Trace > 0)
            {
                Console.WriteLine($"  {strategy} -> {candidate.Status} {candidate.Cause} [{string.Join(" ", run.Compiled.PreferenceValues(candidate.Point).Select(v => $"{v:g8}"))}]");
            }

            Consider(candidate);
            if (verdict?.BetterPoint is not { } better || responses == MaxResponses || candidate.WasStopped)
            {
                return candidate;
            }

            start = better;
            strategy = strategy with { FirstBarrier = Math.Max(1e-6, 0.1 * strategy.FirstBarrier) };
        }
    }

    /// <summary>The best point is a feasible one that got furthest, or else the one nearest to feasible.</summary>
    private void Consider(Candidate candidate)
    {
        if (best is null || Rank(candidate).CompareTo(Rank(best)) < 0)
        {
            best = candidate;
        }

        (double, bool, int) Rank(Candidate of) => (
            Math.Max(run.Compiled.LargestViolation(of.Point), FeasibilityTolerance), of.Gains is null, -of.Rounds.Count);
    }
}
