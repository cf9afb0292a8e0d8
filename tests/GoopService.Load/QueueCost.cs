using MathNet.Numerics.Statistics;

namespace GoopService.Load;

/// <summary>What NATS adds to a job, with one server, a front node and worker nodes of one worker each.</summary>
internal static class QueueCost
{
    private const double Seconds = 5;

    private static readonly byte[] Small = Timing.Bytes(Requests.Tiny());

    public static async Task MeasureAsync()
    {
        using var nats = new NatsServer();
        await nats.StartAsync();
        using var front = await StartAsync(nats, "one", workers: 0);
        using var worker = await StartAsync(nats, "one", workers: 1);
        await MeasureSmallJobsAsync(nats, front, worker);

        using var secondFront = await StartAsync(nats, "two", workers: 0);
        using var doomed = await StartAsync(nats, "two", workers: 1);
        var held = await secondFront.Client.SubmitAsync(Requests.Endless());
        await secondFront.Client.RunningAsync(held);
        using var successor = await StartAsync(nats, "two", workers: 1);
        doomed.Process.Kill();
        var takeover = await Timing.MillisecondsAsync(
            () => Eventually.HoldsAsync(async () => await successor.Client.MetricAsync("goop_workers_busy") == 1));
        Console.WriteLine($"a killed worker's job was taken over after {takeover / 1000:0.0} s");
        await secondFront.Client.DeleteAsync(held);

        using var replacement = await StartAsync(nats, "two", workers: 1);
        await Scaling.CompareAsync(front.Client, secondFront.Client);
    }

    private static Task<ServiceProcess> StartAsync(NatsServer nats, string prefix, int workers) =>
        ServiceProcess.StartAsync(
            $"Nats:Url={nats.Url}", $"Nats:Prefix={prefix}", $"Workers={workers}", Requests.RoomForEndless);

    private static async Task MeasureSmallJobsAsync(NatsServer nats, ServiceProcess front, ServiceProcess worker)
    {
        using var data = new Scratch();
        using var alone = await ServiceProcess.StartAsync($"DataDirectory={data.Path}", "Workers=1");
        Console.WriteLine($"small job on SQLite: {await LatencyAsync(alone.Client):0.00} ms from request to result");
        Console.WriteLine($"small job on NATS: {await LatencyAsync(front.Client):0.00} ms from request to result");

        (string Name, ChildProcess Process)[] parts =
            [("NATS server", nats.Process), ("front node", front.Process), ("worker node", worker.Process)];
        var before = Array.ConvertAll(parts, part => part.Process.ProcessorTime);
        var (jobs, perSecond) = await front.Client.ThroughputAsync(Small, Seconds);
        Console.WriteLine($"small jobs on NATS: {perSecond:0} jobs/s");
        foreach (var ((name, process), earlier) in parts.Zip(before))
        {
            var each = (process.ProcessorTime - earlier) / jobs;
            Console.WriteLine($"  {name}: {each.TotalMilliseconds:0.00} ms of processor time a job");
        }
    }

    private static async Task<double> LatencyAsync(GoopClient client)
    {
        // The runtime needs this long to optimize the libraries on the way.
        await Timing.RepeatAsync(() => client.SolveAsync(Small), seconds: 10);
        var times = new List<double>();
        await Timing.RepeatAsync(
            async () => times.Add(await Timing.MillisecondsAsync(() => client.SolveAsync(Small))), Seconds);
        return times.Median();
    }
}
