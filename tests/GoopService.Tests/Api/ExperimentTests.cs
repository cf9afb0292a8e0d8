namespace GoopService.Tests.Api;

public sealed class ExperimentsOnSqlite() : ExperimentTests(onNats: false);

public sealed class ExperimentsOnNats() : ExperimentTests(onNats: true);

/// <summary>Simulations, studies and fits, which are the same on both stores.</summary>
public abstract class ExperimentTests(bool onNats) : ServiceTest(onNats)
{
    [SkippableFact]
    public async Task Simulation_TellsEachStepAndGivesTheDrivenPath()
    {
        var client = Start();

        var job = await client.RunAsync(Requests.Simulation(Requests.Walk(), steps: 6));

        Assert.Equal(("simulation", "solved"), (job.Text("kind"), job.Text("result.status")));
        Assert.Equal(6, job.Number("result.players.0.states.px.6"), tolerance: 1e-3);
        var steps = await client.EventsAsync(job.Text("id")).Where(each => each.Type == "step").ToListAsync();
        Assert.Equal([1, 2, 3, 4, 5, 6], steps.Select(step => step.Json.Number("step")));
        var csv = (await client.GetAsync($"/v1/jobs/{job.Text("id")}/trajectories.csv")).Expect(OK);
        Assert.Equal(7, csv.Text.Split('\n').Count(line => line.Contains("walker")));
        Assert.Equal(1, await client.MetricAsync("goop_cache_misses_total"));
    }

    [SkippableFact]
    public async Task Simulation_ThatIsCancelled_KeepsItsSteps()
    {
        var client = Start();
        var id = await client.SubmitAsync(Requests.Simulation(Requests.Walk(horizon: 60), steps: 10_000));
        await client.EventsAsync(id).FirstAsync(each => each.Type == "step");

        var job = (await client.CancelAsync(id)).Expect(OK).Json;

        Assert.Equal("cancelled", job.Text("result.status"));
        Assert.Equal(1, job.Number("result.players.0.states.px.1"), tolerance: 0.5);
        var steps = await client.EventsAsync(id).CountAsync(each => each.Type == "step");
        Assert.Equal(steps, job.Items("result.plans").Count);
    }

    [SkippableFact]
    public async Task Study_GivesTheSameTableWithAnyNumberOfWorkers()
    {
        var tables = new List<string>();
        foreach (var workers in (int[])[1, 4])
        {
            await using var service = Host($"Workers={workers}");
            var job = await service.Client.RunAsync(Requests.Study(instances: 30));

            Assert.Equal((30, 30), (job.Number("result.solved"), job.Number("result.total")));
            Assert.All(job.Items("result.instances"), row => Assert.Equal(
                Math.Pow(row.Number("values.floor"), 2), row.Number("preferences.1.value"), tolerance: 1e-3));
            Assert.Equal(Enumerable.Range(0, 30), await InstancesToldAsync(service.Client, job.Text("id")));
            var table = (await service.Client.GetAsync($"/v1/jobs/{job.Text("id")}/table.csv")).Expect(OK);
            tables.Add(job["result"]!.ToJsonString() + table.Text);
        }

        Assert.Equal(tables[0], tables[1]);
    }

    [SkippableFact]
    public async Task Study_ReachesEveryWorker()
    {
        var client = Start("Workers=3");

        await client.SubmitAsync(Requests.SlowStudy(instances: 5, seconds: 600));

        await Eventually.HoldsAsync(async () => await client.MetricAsync("goop_workers_busy") == 3);
        await Eventually.HoldsAsync(async () => await client.MetricAsync("goop_queue_depth") == 1);
    }

    [SkippableFact]
    public async Task Study_LetsOtherJobsThrough_AndKeepsItsRowsWhenCancelled()
    {
        var client = Start();
        var id = await client.SubmitAsync(Requests.SlowStudy(instances: 10_000, seconds: 0.05));
        await client.EventsAsync(id).FirstAsync(each => each.Type == "instance");

        Expect.TinySolved(1, await client.RunAsync(Requests.Tiny()));
        Expect.Problem(Conflict, await client.GetAsync($"/v1/jobs/{id}/table.csv"), "not done yet");
        var study = (await client.CancelAsync(id)).Expect(OK).Json;

        Assert.Equal("cancelled", study.Text("result.status"));
        var kept = study.Items("result.instances").Select(row => (int)row.Number("index")).ToList();
        Assert.NotEmpty(kept);
        Assert.Equal(kept, await InstancesToldAsync(client, id));
    }

    [SkippableFact]
    public async Task Study_GoesOnAfterARestartWithoutRedoingInstances()
    {
        const int Instances = 12;
        var first = Host();
        var id = await first.Client.SubmitAsync(Requests.SlowStudy(Instances, seconds: 0.1));
        await first.Client.EventsAsync(id).Where(each => each.Type == "instance").Take(2).CountAsync();

        // It keeps the only worker, so the study stands still until the restart.
        var blocker = await first.Client.SubmitAsync(Requests.Endless());
        await first.Client.RunningAsync(blocker);
        var doneBefore = Math.Round((await first.Client.JobAsync(id)).Number("progress.fraction") * Instances);
        await first.DisposeAsync();
        await using (var front = Host("Workers=0"))
        {
            await front.Client.DeleteAsync(blocker);
        }

        var second = Start();
        var study = await second.FinishedAsync(id);

        Assert.Equal(Instances, study.Items("result.instances").Count);
        Assert.Equal(Enumerable.Range(0, Instances), await InstancesToldAsync(second, id));
        var solves = await second.MetricAsync("goop_cache_hits_total")
            + await second.MetricAsync("goop_cache_misses_total");
        Assert.Equal(Instances - doneBefore, solves);
    }

    [SkippableFact]
    public async Task Fit_TellsEachOrder_AndGivesTheBestWithItsTrajectories()
    {
        var client = Start("Workers=2");

        var job = await client.RunAsync(Requests.Fit());

        Assert.Equal(("fit", "solved"), (job.Text("kind"), job.Text("result.status")));
        Assert.Equal(2, job.Number("result.parameters.goal"), tolerance: 1e-6);
        Assert.Equal("goal", job.Text("result.orders.0.preferences.walker.0"));
        Assert.Equal(2, await client.EventsAsync(job.Text("id")).CountAsync(each => each.Type == "instance"));
        var csv = (await client.GetAsync($"/v1/jobs/{job.Text("id")}/trajectories.csv")).Expect(OK);
        Assert.Equal(5, csv.Text.Split('\n').Count(line => line.Contains("walker")));
    }

    [SkippableFact]
    public async Task Fit_OutlivesARestart_AndCanBeCancelledWhileItWaits()
    {
        string kept, cancelled;
        await using (var front = Host("Workers=0"))
        {
            kept = await front.Client.SubmitAsync(Requests.Fit());
            cancelled = await front.Client.SubmitAsync(Requests.Fit());
            (await front.Client.CancelAsync(cancelled)).Expect(OK);
        }

        var client = Start();

        Assert.Equal(2, (await client.FinishedAsync(kept)).Number("result.parameters.goal"), tolerance: 1e-6);
        Assert.Equal("Stopped after 0 of 2 orders.", (await client.JobAsync(cancelled)).Text("result.message"));
    }

    private static ValueTask<List<int>> InstancesToldAsync(GoopClient client, string id) => client.EventsAsync(id)
        .Where(each => each.Type == "instance")
        .Select(each => (int)each.Json.Number("index"))
        .Order()
        .ToListAsync();
}
