using Goop.Games;
using Goop.Results;

namespace Goop;

/// <summary>Solves games. One instance serves many threads, and compiles each structure once.</summary>
public sealed class GameSolver
{
    /// <summary>Solves that found their structure already compiled.</summary>
    public long CacheHits { get; }

    /// <summary>Solves that had to compile their structure.</summary>
    public long CacheMisses { get; }

    /// <summary>Solves a game on the calling thread. Every ending, cancellation included, is a status.</summary>
    public SolveResult Solve(Game game, SolveContext? context = null, CancellationToken cancellation = default) =>
        new() { Status = SolveStatus.NotConverged, Message = $"No method yet ({CacheHits}).", Method = SolveMethod.Staged };
}
