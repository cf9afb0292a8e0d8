using System.Collections.Concurrent;
using System.Net;
using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>Many clients and subscribers at once on one service with SQLite. An unexpected reply ends it.</summary>
internal sealed class LoadRun(ServiceProcess service)
{
    private const int Jobs = 10_000;
    private const int Clients = 64;
    private const int Readers = 150;
    private const int StalledReaders = 50;

    private readonly GoopClient client = service.Client;
    private readonly ConcurrentDictionary<string, double> accepted = [];
    private readonly ConcurrentQueue<double> latencies = [];
    private readonly List<double> probes = [];
    private readonly List<double> megabytes = [];
    private int streamsRead;
    private volatile string newest = "";
    private volatile bool isOver;

    /// <summary>Returns whether every job ended with its own answer.</summary>
    public static async Task<bool> RunAsync()
    {
        using var data = new Scratch();
        using var service = await ServiceProcess.StartAsync($"DataDirectory={data.Path}", "WarmUp=true");
        return await new LoadRun(service).MeasureAsync();
    }

    private async Task<bool> MeasureAsync()
    {
        // Its events are megabytes, so the service soon cannot send a stalled reader any more of them.
        newest = await client.SubmitAsync(Requests.Simulation(Requests.Walk(horizon: 200), steps: 1000));
        await client.FinishedAsync(newest);
        var stalled = await Task.WhenAll(Enumerable.Range(0, StalledReaders).Select(_ =>
            client.Http.GetAsync($"/v1/jobs/{newest}/events", HttpCompletionOption.ResponseHeadersRead)));
        newest = await client.SubmitAsync(Requests.Tiny());

        Task[] onlookers = [ProbeAsync(), .. Enumerable.Range(0, Readers).Select(_ => FollowAsync())];
        var together = new ParallelOptions { MaxDegreeOfParallelism = Clients };
        var milliseconds = await Timing.MillisecondsAsync(() => Parallel.ForAsync(0, Jobs, together, RunJobAsync));
        isOver = true;
        await Task.WhenAll(onlookers);
        Array.ForEach(stalled, response => response.Dispose());

        var correct = await CountCorrectAsync();
        Report(correct, milliseconds);
        return correct == Jobs;
    }

    private async ValueTask RunJobAsync(int number, CancellationToken cancellation) =>
        latencies.Enqueue(await Timing.MillisecondsAsync(async () =>
        {
            var floor = 1 + number / 1000.0;
            var id = newest = await client.SubmitAsync(Requests.Tiny(floor));
            accepted[id] = floor;
            (await client.GetAsync($"/v1/jobs/{id}?wait=60")).Expect(HttpStatusCode.OK);
        }));

    private async Task FollowAsync()
    {
        while (!isOver)
        {
            if (await client.EventsAsync(newest).LastAsync() is not { Type: "result" })
            {
                throw new InvalidOperationException("A stream ended without its result.");
            }

            Interlocked.Increment(ref streamsRead);
        }
    }

    private async Task ProbeAsync()
    {
        while (!isOver)
        {
            probes.Add(await Timing.MillisecondsAsync(
                async () => (await client.GetAsync("/healthz")).Expect(HttpStatusCode.OK)));
            megabytes.Add(service.Process.ResidentBytes / 1e6);
            await Task.Delay(50);
        }
    }

    private async Task<int> CountCorrectAsync()
    {
        var correct = 0;
        foreach (var (id, floor) in accepted)
        {
            var answer = (double?)(await client.JobAsync(id)).At(Requests.TinyAnswer);
            correct += answer is { } value && Math.Abs(value - floor) < 4e-4 ? 1 : 0;
        }

        return correct;
    }

    private void Report(int correct, double milliseconds)
    {
        var quarters = megabytes.Chunk((megabytes.Count + 3) / 4).Select(quarter => $"{quarter.Max():0}");
        Console.WriteLine(
            $"""
            {correct} of {Jobs} jobs have their own answer; no reply was a 5xx
            {milliseconds / 1000:0.0} s, {1000 * Jobs / milliseconds:0} jobs/s, {streamsRead} event streams read whole
            submit to result: median {latencies.Median():0} ms, 99th percentile {latencies.Percentile(99):0} ms
            /healthz: {probes.Count} replies, median {probes.Median():0} ms, slowest {probes.Max():0} ms
            most resident memory in each quarter of the run: {string.Join(", ", quarters)} MB
            """);
    }
}
