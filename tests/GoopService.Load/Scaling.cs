using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>The throughput of two workers against one.</summary>
internal static class Scaling
{
    private const int Rounds = 5;
    private const double SecondsPerRound = 2;

    public static async Task MeasureAsync()
    {
        using var data = new Scratch();
        using var one = await ServiceProcess.StartAsync($"DataDirectory={data["one"]}", "Workers=1");
        using var two = await ServiceProcess.StartAsync($"DataDirectory={data["two"]}", "Workers=2");
        await CompareAsync(one.Client, two.Client);
    }

    /// <summary>The two services take turns, and the ratio is the median over the rounds.</summary>
    public static async Task CompareAsync(GoopClient one, GoopClient two)
    {
        await one.ThroughputAsync(Timing.Example("highway", "staged"), seconds: 8);
        await two.ThroughputAsync(Timing.Example("highway", "staged"), seconds: 8);
        foreach (var method in Timing.Methods)
        {
            var game = Timing.Example("highway", method);
            var rounds = new List<(double One, double Two)>();
            while (rounds.Count < Rounds)
            {
                rounds.Add((
                    (await one.ThroughputAsync(game, SecondsPerRound)).PerSecond,
                    (await two.ThroughputAsync(game, SecondsPerRound)).PerSecond));
            }

            Console.WriteLine(
                $"highway, {method}: {rounds.Select(round => round.One).Median():0} jobs/s with one worker, "
                + $"{rounds.Select(round => round.Two).Median():0} with two, "
                + $"ratio {rounds.Select(round => round.Two / round.One).Median():0.00}");
        }
    }
}
