using GoopService.Storage.Nats;
using NATS.Net;

namespace GoopService.Tests.Processes;

/// <summary>Several nodes on one real NATS server.</summary>
public sealed class ClusterTests() : ServiceTest(onNats: true)
{
    [SkippableFact]
    public async Task AnyNode_ServesAnyJob()
    {
        var (front, other) = (Start("Workers=0"), Start("Workers=0"));
        var worker = Start();
        var endless = await front.SubmitAsync(Requests.Endless());
        var id = await front.SubmitAsync(Requests.Tiny(2), "Idempotency-Key: one");
        Assert.Equal(id, await other.SubmitAsync(Requests.Tiny(2), "Idempotency-Key: one"));
        await other.EventsAsync(endless).FirstAsync(each => each.Type == "progress");

        (await other.CancelAsync(endless)).Expect(OK);

        Expect.TinySolved(2, await other.FinishedAsync(id));
        var events = await front.EventsAsync(id).ToListAsync();
        Assert.Equal(events.Skip(2), await other.EventsAsync(id, events[1].Number).ToListAsync());
        var warm = await other.RunAsync(Requests.Tiny(2).With("solver.warmStart", new JsonObject { ["job"] = id }));
        Assert.Empty(warm.Items("result.warnings"));
        Assert.Equal(3, (await front.ListAsync()).Count);
        await worker.DeleteAsync(endless);
        Assert.Equal([warm.Text("id"), id], (await front.ListAsync()).Select(job => job.Text("id")));
    }

    [SkippableFact]
    public async Task Study_SpreadsOverAllNodes_AndADeleteStopsThemAll()
    {
        GoopClient[] workers = [Start(), Start()];
        var front = Start("Workers=0");

        var id = await front.SubmitAsync(Requests.SlowStudy(instances: 5, seconds: 600));

        await AllHaveAsync(busy: 1);
        await front.DeleteAsync(id);
        await AllHaveAsync(busy: 0);

        Task AllHaveAsync(int busy) => Eventually.HoldsAsync(async () =>
            (await Task.WhenAll(workers.Select(node => node.MetricAsync("goop_workers_busy")))).All(n => n == busy));
    }

    [SkippableFact]
    public async Task RequestAndResult_OverAMegabyte_CrossNodes()
    {
        var front = Start("Workers=0");
        Start();
        var padding = new string('n', 1_200_000);
        var game = Requests.Walk(horizon: 200).With("description", padding);

        var job = await front.RunAsync(Requests.Simulation(game, steps: 130));

        Assert.Equal("solved", job.Text("result.status"));
        Assert.InRange(job["result"]!.ToJsonString().Length, 1 << 20, int.MaxValue);
        Assert.Contains(padding, (await front.GetAsync($"/v1/jobs/{job.Text("id")}/request")).Text);
    }

    [SkippableFact]
    public async Task Outage_Gives503_AndNodesComeBackByThemselves()
    {
        var client = Start();
        var running = await client.SubmitAsync(Requests.Endless().With("solver.timeLimit", 2));
        var waiting = await client.SubmitAsync(Requests.Tiny(2));
        await Eventually.HoldsAsync(async () => (await client.JobAsync(running))["startedAt"] is not null);

        Nats.Kill();

        Expect.Problem(ServiceUnavailable, await client.PostAsync("/v1/jobs", Requests.Tiny()));
        (await client.GetAsync("/readyz")).Expect(ServiceUnavailable);
        (await client.GetAsync("/healthz")).Expect(OK);
        var bornInTheOutage = Start("Workers=0");
        await Nats.StartAsync();
        await bornInTheOutage.ReadyAsync();
        Assert.Equal("done", (await bornInTheOutage.FinishedAsync(running)).Text("state"));
        Expect.TinySolved(2, await client.FinishedAsync(waiting));
    }

    [SkippableFact]
    public async Task NewerFormat_IsRefused()
    {
        await Start("Workers=0").ReadyAsync();
        await using var nats = Nats.Connect();
        await nats.CreateJetStreamContext().PublishAsync("$KV.goop-jobs.format", $"{NatsFormat.Version + 1}");

        using var process = new ChildProcess(ServiceProcess.Command(Store));

        Assert.Equal(1, await process.ExitCodeAsync());
        Assert.Contains("written by a newer version", process.Output);
    }

    [SkippableFact]
    public async Task Prefix_KeepsTwoServicesApart()
    {
        var (first, second) = (Start("Nats:Prefix=first"), Start("Nats:Prefix=second"));

        var job = await first.RunAsync(Requests.Tiny());

        Expect.Problem(NotFound, await second.GetAsync($"/v1/jobs/{job.Text("id")}"));
    }
}
