using Goop;
using Goop.Documents;
using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>A repeated solve over HTTP, with SQLite, against the solver alone on a game already read.</summary>
internal static class Overhead
{
    private const int Pairs = 200;

    private static readonly (string Name, string Method)[] Games =
    [
        ("running-example", "staged"), ("intersection", "staged"), ("highway", "staged"), ("highway", "nested"),
    ];

    public static async Task MeasureAsync()
    {
        using var data = new Scratch();
        using var service = await ServiceProcess.StartAsync($"DataDirectory={data.Path}", "Workers=1");
        var solver = new GameSolver();
        var small = Timing.Bytes(Requests.Tiny());
        await Timing.SettleAsync(() => service.Client.SolveAsync(small), seconds: 10);
        var ratios = new List<double>();
        foreach (var (name, method) in Games)
        {
            var request = Timing.Example(name, method);
            var game = GameReader.Read(request);
            var (bare, served) = (new List<double>(), new List<double>());
            await Timing.SettleAsync(TimePairAsync, seconds: 6);
            bare.Clear();
            served.Clear();
            while (bare.Count < Pairs)
            {
                await TimePairAsync();
            }

            ratios.Add(served.Median() / bare.Median());
            Console.WriteLine(
                $"{name}, {method}: {bare.Median():0.00} ms in process, {served.Median():0.00} ms over HTTP, "
                + $"ratio {ratios[^1]:0.00}");

            // In turns, so that whatever else the machine does weighs on both alike.
            async Task TimePairAsync()
            {
                bare.Add(await Timing.MillisecondsAsync(() => Task.FromResult(solver.Solve(game))));
                served.Add(await Timing.MillisecondsAsync(() => service.Client.SolveAsync(request)));
            }
        }

        Console.WriteLine($"http ratio {ratios.GeometricMean():0.00}");
    }
}
