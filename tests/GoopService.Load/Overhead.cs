using Goop;
using Goop.Documents;
using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>A repeated solve over HTTP, with SQLite, against the solver alone on a game already read.</summary>
internal static class Overhead
{
    private const double SecondsPerGame = 5;

    private static readonly string[] Games = ["running-example", "highway", "intersection"];

    public static async Task MeasureAsync()
    {
        using var data = new Scratch();
        using var service = await ServiceProcess.StartAsync($"DataDirectory={data.Path}", "Workers=1");
        var solver = new GameSolver();
        await Timing.RepeatAsync(() => CompareAsync(service.Client, solver, Timing.Example("highway", "staged")), 10);
        foreach (var method in Timing.Methods)
        {
            var ratios = new List<double>();
            foreach (var name in Games)
            {
                var (alone, served) = await CompareAsync(service.Client, solver, Timing.Example(name, method));
                ratios.Add(served / alone);
                Console.WriteLine(
                    $"{name}, {method}: {alone:0.0} ms in process, {served:0.0} ms over HTTP, ratio {ratios[^1]:0.00}");
            }

            Console.WriteLine($"http ratio, {method}: {ratios.GeometricMean():0.00}");
        }
    }

    /// <summary>Median times. The two take turns, so that whatever else the machine does weighs on both.</summary>
    private static async Task<(double Alone, double Served)> CompareAsync(
        GoopClient client, GameSolver solver, byte[] request)
    {
        var game = GameReader.Read(request);
        var (alone, served) = (new List<double>(), new List<double>());
        await TimePairAsync();
        alone.Clear();
        served.Clear();
        await Timing.RepeatAsync(TimePairAsync, SecondsPerGame);
        return (alone.Median(), served.Median());

        async Task TimePairAsync()
        {
            alone.Add(await Timing.MillisecondsAsync(() => Task.FromResult(solver.Solve(game))));
            served.Add(await Timing.MillisecondsAsync(() => client.SolveAsync(request)));
        }
    }
}
