using System.Diagnostics;
using Goop.Documents;
using Goop.Equations;
using Goop.Numerics;

namespace Goop.Benchmarks;

/// <summary>How the time and the memory that a game takes to read and to compile grow with its entries.</summary>
internal static class Reading
{
    private static readonly (string Name, Func<int, string> Document)[] Kinds =
    [
        ("a sum over an array", count => Game(count, "", "sum((x[j] - j)^2 for j in 1..n)")),
        ("a relation for each entry", count => Game(count, "'x[j] - x[j - 1] >= 1 for j in 2..n'", "sum(x^2)")),
        ("a definition of n terms, used n times", count => Game(count, "", "sum(mean/j + x[j]^2 for j in 1..n)")),
    ];

    public static void Run()
    {
        Console.WriteLine("| Game | Entries | Read, ms | Compile, ms | Allocated, MB |");
        Console.WriteLine("| --- | ---: | ---: | ---: | ---: |");
        foreach (var (name, document) in Kinds)
        {
            foreach (var count in (int[])[500, 5_000])
            {
                var runs = Enumerable.Range(0, 15).Select(_ => Measure(document(count))).ToList();
                Console.WriteLine($"| {name} | {count:N0} | {runs.Min(run => run.Read):F1} "
                    + $"| {runs.Min(run => run.Compile):F1} | {runs.Min(run => run.Megabytes):F1} |");
            }
        }
    }

    private static string Game(int count, string constraint, string cost) => $$"""
        parameters: { n: {{count}} }
        players:
          - name: p
            variables: ["x[n]"]
            define: { mean: sum(x)/n }
            constraints: [{{constraint}}]
            preferences: [{ minimize: "{{cost}}" }]
        """;

    private static (double Read, double Compile, double Megabytes) Measure(string document)
    {
        var (bytes, started) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        var game = GameReader.Parse(document);
        var read = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        _ = new CompiledGame(ModelBuilder.Build(game, new(game), CompileBudget.Unlimited));
        var whole = Stopwatch.GetElapsedTime(started).TotalMilliseconds;
        return (read, whole - read, (GC.GetAllocatedBytesForCurrentThread() - bytes) / 1e6);
    }
}
