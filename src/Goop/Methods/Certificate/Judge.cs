using Goop.Methods.Staged;
using Goop.Results;

namespace Goop.Methods.Certificate;

/// <summary>The one place where a point is called solved.</summary>
internal static class Judge
{
    /// <summary>In the user's units.</summary>
    public const double FeasibilityTolerance = 1e-6;

    public static bool IsFeasible(SolveRun run, Candidate candidate) =>
        run.Compiled.LargestViolation(candidate.Point) <= FeasibilityTolerance;

    /// <summary>Gives a converged point its final status.</summary>
    /// <returns>With it, the better response that refuted it, if one did.</returns>
    public static (Candidate Judged, BetterResponse? Better) Rule(SolveRun run, Candidate candidate)
    {
        if (!candidate.IsSuccess)
        {
            return (candidate, null);
        }

        if (!IsFeasible(run, candidate))
        {
            return (candidate with { Status = SolveStatus.Infeasible }, null);
        }

        if (!run.Options.Certify || candidate.Method == SolveMethod.Weighted)
        {
            return (candidate, null);
        }

        if (candidate.IsIllConditioned && Conditioning.UnstableLevel(run, candidate) is { } unstable)
        {
            var reason = Messages.Unstable(run, unstable);
            return (candidate with { Status = SolveStatus.NotConverged, Cause = reason }, null);
        }

        var verdict = new BestResponseCheck(run, candidate.Point, candidate.Method).Run();
        var status = verdict.Fault is null ? SolveStatus.Solved
            : run.Monitor.Deadline.HasPassed ? run.Monitor.Deadline.Status
            : SolveStatus.NotConverged;
        var cause = Messages.Refutation(run, verdict);
        return (candidate with { Status = status, Gains = verdict.Gains, Cause = cause }, verdict.Better);
    }
}
