using Goop.Results;

namespace Goop.Experiments;

internal static class SolveStatuses
{
    /// <summary>Whether an experiment may build on it. <c>weighted</c> and uncertified solves only converge.</summary>
    public static bool IsAnswer(this SolveStatus status) =>
        status is SolveStatus.Solved or SolveStatus.Converged or SolveStatus.Relaxed;
}
