using System.Diagnostics;
using Goop.Results;
using MathNet.Numerics.Statistics;

namespace Goop.Benchmarks;

/// <summary>One solve of one game.</summary>
internal readonly record struct Measurement(double Seconds, int Iterations, bool IsRight)
{
    private const int Repeats = 5;

    /// <summary>The whole call is timed. The fastest of a few is the one that the machine disturbed least.</summary>
    public static Measurement Of(Func<SolveResult> solve) => InTurns(solve)[0];

    /// <summary>The solves take turns, so that a busy spell of the machine slows them all.</summary>
    public static Measurement[] InTurns(params Func<SolveResult>[] solves)
    {
        Measurement[][] turns = [.. Enumerable.Range(0, Repeats).Select(_ => Array.ConvertAll(solves, Once))];
        return [.. solves.Select((_, i) => turns.Column(i).MinBy(measurement => measurement.Seconds))];
    }

    private static Measurement Once(Func<SolveResult> solve)
    {
        var began = Stopwatch.GetTimestamp();
        var result = solve();
        var seconds = Stopwatch.GetElapsedTime(began).TotalSeconds;
        return new(seconds, result.Statistics.Iterations, result.Status is SolveStatus.Solved or SolveStatus.Converged);
    }
}

/// <summary>Summaries over the games of a family. Means are geometric, over the games that were solved.</summary>
internal static class Measurements
{
    public static Measurement[] Column(this IEnumerable<Measurement[]> rows, int index) =>
        [.. rows.Select(row => row[index])];

    public static double Milliseconds(this IEnumerable<Measurement> runs) => runs.Mean(run => 1e3 * run.Seconds);

    public static double Iterations(this IEnumerable<Measurement> runs) => runs.Mean(run => run.Iterations);

    public static double MicrosecondsPerIteration(this IEnumerable<Measurement> runs) =>
        runs.Mean(run => 1e6 * run.Seconds / run.Iterations);

    public static int Failures(this IEnumerable<Measurement> runs) => runs.Count(run => !run.IsRight);

    /// <summary>Game by game, these times over the others', where both solved it.</summary>
    public static IEnumerable<double> Ratios(this IEnumerable<Measurement> runs, IEnumerable<Measurement> others) =>
        runs.Zip(others)
            .Where(pair => pair.First.IsRight && pair.Second.IsRight)
            .Select(pair => pair.First.Seconds / pair.Second.Seconds);

    public static double Over(this IEnumerable<Measurement> runs, IEnumerable<Measurement> others) =>
        runs.Ratios(others).GeometricMean();

    private static double Mean(this IEnumerable<Measurement> runs, Func<Measurement, double> figure) =>
        runs.Where(run => run.IsRight).Select(figure).GeometricMean();
}
