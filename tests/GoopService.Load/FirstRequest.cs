using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>What the warm-up costs at the start, and saves the first caller.</summary>
internal static class FirstRequest
{
    private const int Starts = 5;

    public static async Task MeasureAsync()
    {
        var game = Timing.Example("intersection");
        foreach (var warmUp in (bool[])[false, true])
        {
            var (start, first) = (new List<double>(), new List<double>());
            for (var count = 0; count < Starts; count++)
            {
                using var data = new Scratch();
                var starting = ServiceProcess.StartAsync($"DataDirectory={data.Path}", $"WarmUp={warmUp}");
                start.Add(await Timing.MillisecondsAsync(() => starting));
                using var service = await starting;
                first.Add(await Timing.MillisecondsAsync(() => service.Client.SolveAsync(game)));
            }

            Console.WriteLine($"WarmUp={warmUp}: start {start.Median():0} ms, first request {first.Median():0} ms");
        }
    }
}
