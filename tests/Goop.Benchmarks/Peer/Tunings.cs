using Goop.Games;

namespace Goop.Benchmarks.Peer;

/// <summary>Ipopt's best options for each family, and the search that finds them.</summary>
internal static class Tunings
{
    /// <summary>Each varies one option. The search keeps a change that helps, and goes on from there.</summary>
    private static readonly Func<IpoptTuning, IpoptTuning>[] Changes =
    [
        tuning => tuning with { Relaxation = tuning.Relaxation == 1e-7 ? 1e-8 : 1e-7 },
        tuning => tuning with { Ordering = 0 },
        tuning => tuning with { Ordering = 2 },
        tuning => tuning with { Ordering = 6 },
        tuning => tuning with { ScalesMatrix = !tuning.ScalesMatrix },
        tuning => tuning with { KeepsMultipliers = !tuning.KeepsMultipliers },
        tuning => tuning with { IsAdaptive = !tuning.IsAdaptive },
        tuning => tuning with { FirstBarrier = 1e-3 },
        tuning => tuning with { FirstBarrier = 1e-6 },
        tuning => tuning with { Push = 1e-2 },
        tuning => tuning with { Push = 1e-6 },
        tuning => tuning with { LaterWeight = 1 },
        tuning => tuning with { LaterWeight = 0.01 },
        tuning => tuning with { WarmUpBarrier = 1e-1 },
        tuning => tuning with { BarrierTolerance = 10 },
        tuning => tuning with { BarrierTolerance = 1000 },
    ];

    private static readonly IpoptTuning Adaptive =
        new() { IsAdaptive = true, KeepsMultipliers = false, FirstBarrier = 1e-3 };

    public static (Family Family, IpoptTuning Tuning)[] Best { get; } =
    [
        (Families.Highway(), Adaptive with { Ordering = 6, Push = 1e-6, BarrierTolerance = 1000 }),
        (Families.Highway(50), Adaptive with { Relaxation = 1e-8, Push = 1e-6 }),
        (Families.Intersection(), new() { FirstBarrier = 1e-6, Push = 1e-6, LaterWeight = 0.01, WarmUpBarrier = 0.1 }),
        (Families.Ladder(), Adaptive with { Relaxation = 1e-8, FirstBarrier = 1e-6, BarrierTolerance = 1000 }),
        (Families.Swap(), Adaptive with { Ordering = 2, ScalesMatrix = false, LaterWeight = 0.01 }),
    ];

    /// <summary>Goes on from <see cref="Best"/>, and prints what to put there.</summary>
    public static void Search(int count)
    {
        foreach (var (family, first) in Best)
        {
            var games = family.Games(count);
            var (best, bestScore) = (first, Score(games, first));
            foreach (var change in Changes)
            {
                var tuning = change(best);
                if (tuning != best && Score(games, tuning) is var score && score.CompareTo(bestScore) < 0)
                {
                    (best, bestScore) = (tuning, score);
                }
            }

            Console.WriteLine($"{family.Name}: {bestScore.Failures} failures, {bestScore.Milliseconds:f1} ms, {best}");
        }
    }

    /// <summary>The fewest failures is best, and then the least time.</summary>
    private static (int Failures, double Milliseconds) Score(Game[] games, IpoptTuning tuning)
    {
        Measurement[] runs = [.. games.Select(game => IpoptStages.Measure(game, tuning))];
        return (runs.Failures(), runs.Milliseconds());
    }
}
