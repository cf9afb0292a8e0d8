using Goop.Games;
using Goop.Results;

namespace Goop;

/// <summary>Solves games. One instance serves many threads, and compiles each structure once.</summary>
public sealed class GameSolver
{
    private const long CacheItems = 2_000_000;

    private readonly StructureCache cache = new(CacheItems);

    /// <summary>Solves that found their structure already compiled.</summary>
    public long CacheHits => cache.Hits;

    /// <summary>Solves that had to compile their structure.</summary>
    public long CacheMisses => cache.Misses;

    /// <summary>Solves a game on the calling thread. Every ending, cancellation included, is a status.</summary>
    public SolveResult Solve(Game game, SolveContext? context = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(game);
        try
        {
            return new SolveSession(game, context ?? new(), cache, cancellation).Run();
        }
        finally
        {
            cache.Trim();
        }
    }
}
