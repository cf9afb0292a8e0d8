using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>What the warm-up costs at the start, and saves a first caller whose game is new.</summary>
internal static class FirstRequest
{
    private const int Starts = 5;

    public static async Task MeasureAsync()
    {
        foreach (var warmUp in (bool[])[false, true])
        {
            var runs = new List<Run>();
            while (runs.Count < Starts)
            {
                runs.Add(await StartAndSolveAsync(warmUp));
            }

            Console.WriteLine(
                $"WarmUp={warmUp}: ready after {runs.Select(run => run.Ready).Median():0} ms, "
                + $"first request {runs.Select(run => run.First).Median():0} ms, "
                + $"second {runs.Select(run => run.Second).Median():0} ms");
        }
    }

    private static async Task<Run> StartAndSolveAsync(bool warmUp)
    {
        var game = Timing.Example("intersection", "staged");
        using var data = new Scratch();
        var starting = ServiceProcess.StartAsync($"DataDirectory={data.Path}", $"WarmUp={warmUp}");
        var ready = await Timing.MillisecondsAsync(async () => await (await starting).Client.ReadyAsync());
        using var service = await starting;
        return new(
            ready,
            await Timing.MillisecondsAsync(() => service.Client.SolveAsync(game)),
            await Timing.MillisecondsAsync(() => service.Client.SolveAsync(game)));
    }

    private sealed record Run(double Ready, double First, double Second);
}
