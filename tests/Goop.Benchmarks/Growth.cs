using Goop.Games;
using Goop.Results;

namespace Goop.Benchmarks;

/// <summary>How a <c>staged</c> solve grows with the size of the game.</summary>
internal static class Growth
{
    public static void Run(int count)
    {
        Compare(count, Families.Highway(20), Families.Highway(50), Families.Highway(100), Families.Highway(200));
        Compare(count, Families.Ladder(4), Families.Ladder(8), Families.Ladder(12));
        Compare(count, [.. ((int[])[2, 3, 5, 10, 20, 50]).Select(Families.Convoy)]);
    }

    private static void Compare(int count, params Family[] families)
    {
        Console.WriteLine($"{"",-24}{"ms",10}{"iterations",12}{"µs each",10}{"MB held",10}{"failures",10}");
        var rows = new List<(double Iterations, double Microseconds, double Megabytes)>();
        var measured = Measure(count, families);
        foreach (var (i, family) in families.Index())
        {
            var runs = measured.Column(i);
            rows.Add((runs.Iterations(), runs.MicrosecondsPerIteration(), MegabytesHeld(family.Games(1)[0])));
            Console.WriteLine($"{family.Name,-24}{runs.Milliseconds(),10:f2}{rows[^1].Iterations,12:f1}"
                + $"{rows[^1].Microseconds,10:f1}{rows[^1].Megabytes,10:f2}{runs.Failures(),10}");
        }

        var (first, last) = (rows[0], rows[^1]);
        Console.WriteLine($"{"last over first",-34}{last.Iterations / first.Iterations,12:f2}"
            + $"{last.Microseconds / first.Microseconds,10:f2}{last.Megabytes / first.Megabytes,10:f2}");
        Console.WriteLine();
    }

    /// <summary>A row for each seed, with a column for each family.</summary>
    private static Measurement[][] Measure(int count, Family[] families)
    {
        var sides = Array.ConvertAll(families, family => (Solver: new GameSolver(), Games: family.Games(count)));
        return [.. Enumerable.Range(0, count).Select(seed => Measurement.InTurns(Solves(seed)))];

        Func<SolveResult>[] Solves(int seed) =>
            [.. sides.Select(side => (Func<SolveResult>)(() => side.Solver.Solve(side.Games[seed])))];
    }

    /// <summary>What a solver keeps after a certified solve: the compiled structure and its work arrays.</summary>
    private static double MegabytesHeld(Game game)
    {
        var before = GC.GetTotalMemory(forceFullCollection: true);
        var solver = new GameSolver();
        solver.Solve(Costs.Certified(game));
        var after = GC.GetTotalMemory(forceFullCollection: true);
        GC.KeepAlive(solver);
        return (after - before) / 1e6;
    }
}
