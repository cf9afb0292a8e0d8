using System.Net;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>
/// The service's overhead against that of another build: the time of a request with <c>wait</c>, less the time that
/// the solve itself reports. The builds take turns, so that whatever else the machine does weighs on both.
/// </summary>
internal static class Comparison
{
    /// <summary>The runtime goes on recompiling its libraries for a service's first two thousand requests.</summary>
    private const double SecondsOfWarmUp = 45;

    private const double SecondsPerGame = 15;

    /// <param name="otherBuild">The path of its <c>GoopService.dll</c>. It is asked for whole results only.</param>
    public static async Task MeasureAsync(string otherBuild)
    {
        using var data = new Scratch();
        var command = ServiceProcess.Command($"DataDirectory={data["other"]}", "Workers=1");
        using var other = await ServiceProcess.RunAsync([command[0], otherBuild, .. command[2..]]);
        using var own = await ServiceProcess.StartAsync($"DataDirectory={data["own"]}", "Workers=1");
        using var brief = await ServiceProcess.StartAsync($"DataDirectory={data["brief"]}", "Workers=1");
        foreach (var horizon in (int[])[10, 100])
        {
            Series[] all =
            [
                new("other build", other.Client, Highway(horizon, "normal")),
                new("this build", own.Client, Highway(horizon, "normal")),
                new("this build, brief", brief.Client, Highway(horizon, "brief")),
            ];
            await TakeTurnsAsync(all, horizon == 10 ? SecondsOfWarmUp : 2);
            Array.ForEach(all, series => series.Samples.Clear());
            await TakeTurnsAsync(all, SecondsPerGame);
            foreach (var series in all)
            {
                Console.WriteLine(
                    $"highway, horizon {horizon}, {series.Name}: overhead {series.Overhead:0.00} ms, "
                    + $"ratio {series.Overhead / all[0].Overhead:0.00} "
                    + $"(solve {series.Samples.Select(sample => sample.Solve).Median():0.0} ms, "
                    + $"{series.Samples[^1].Bytes / 1000} kB, {series.Samples.Count} requests)");
            }
        }
    }

    /// <summary>The example's five seconds, in this many steps.</summary>
    private static byte[] Highway(int horizon, string detail) => Timing.Bytes(Requests.Example("highway")
        .With("horizon", horizon)
        .With("dt", 5.0 / horizon)
        .With("solver", new JsonObject { ["method"] = "staged", ["detail"] = detail }));

    private static Task TakeTurnsAsync(Series[] all, double seconds) => Timing.RepeatAsync(
        async () =>
        {
            // A request that follows one to the same process finds the processor's caches warmer.
            Series[] order = [.. all];
            Random.Shared.Shuffle(order);
            foreach (var series in order)
            {
                await series.SampleAsync();
            }
        },
        seconds);

    private sealed record Sample(double Whole, double Solve, int Bytes);

    private sealed record Series(string Name, GoopClient Client, byte[] Request)
    {
        public List<Sample> Samples { get; } = [];

        public double Overhead => Samples.Select(sample => sample.Whole - sample.Solve).Median();

        public async Task SampleAsync()
        {
            Reply? reply = null;
            var whole = await Timing.MillisecondsAsync(
                async () => reply = await Client.PostAsync("/v1/jobs?wait=60", Request));
            var job = reply!.Expect(HttpStatusCode.OK).Json;
            if (job.Text("status") != "solved")
            {
                throw new InvalidOperationException($"{Name} did not solve the game: {job.Text("result.message")}");
            }

            Samples.Add(new(whole, 1000 * job.Number("result.statistics.seconds.total"), reply.Body.Length));
        }
    }
}
