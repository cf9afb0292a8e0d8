using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>The throughput of two workers against one.</summary>
internal static class Scaling
{
    private const int Rounds = 7;
    private const int JobsPerRound = 200;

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
        var game = Timing.Example("highway");
        await Timing.SettleAsync(() => one.ThroughputAsync(game, JobsPerRound), seconds: 15);
        await Timing.SettleAsync(() => two.ThroughputAsync(game, JobsPerRound), seconds: 15);
        var rounds = new List<(double One, double Two)>();
        while (rounds.Count < Rounds)
        {
            rounds.Add((await one.ThroughputAsync(game, JobsPerRound), await two.ThroughputAsync(game, JobsPerRound)));
        }

        Console.WriteLine(
            $"highway, staged: {rounds.Select(round => round.One).Median():0} jobs/s with one worker, "
            + $"{rounds.Select(round => round.Two).Median():0} with two");
        Console.WriteLine($"workers ratio {rounds.Select(round => round.Two / round.One).Median():0.00}");
    }
}
