namespace GoopService.Tests.Processes;

/// <summary>Who holds a job when its worker is slow, paused or stopping.</summary>
public sealed class TakeoverTests() : ServiceTest(onNats: true)
{
    private const string ShortClaims = "Nats:ClaimTimeout=00:00:04";

    [SkippableFact]
    public async Task LongSolve_KeepsItsClaim()
    {
        var holder = await LaunchAsync(ShortClaims);
        var id = await holder.Client.SubmitAsync(Requests.Endless());
        await holder.Client.RunningAsync(id);
        var rival = Start(ShortClaims);

        await Task.Delay(TimeSpan.FromSeconds(7));

        Assert.Equal("running", (await rival.JobAsync(id)).Text("state"));
        Assert.Equal(0, await rival.MetricAsync("goop_cache_misses_total"));
    }

    [SkippableFact]
    public async Task Outages_LongerThanTheClaim_LeaveTheSolveWithItsWorker()
    {
        const string ShortestClaims = "Nats:ClaimTimeout=00:00:01";
        var holder = await LaunchAsync(ShortestClaims);
        var id = await holder.Client.SubmitAsync(Requests.Endless());
        await HasBusyAsync(holder.Client, 1);
        var rival = Start(ShortestClaims);

        for (var outage = 0; outage < 3; outage++)
        {
            // The rival is back first, so that it is certain to get the ticket.
            await holder.Process.SignalAsync("STOP");
            Nats.Kill();
            await Task.Delay(TimeSpan.FromSeconds(1.5));
            await Nats.StartAsync();
            await rival.ReadyAsync();
            await using var nats = Nats.Connect();
            await using var questions = await nats.SubscribeCoreAsync<string>("goop.holder");
            await questions.Msgs.ReadAsync().AsTask().WaitAsync(Eventually.Patience);
            await holder.Process.SignalAsync("CONT");

            // Its one worker is free for this only once it has let the other job be, or taken it.
            Expect.TinySolved(1, await rival.RunAsync(Requests.Tiny()));
        }

        Assert.Equal("done", (await rival.CancelAsync(id)).Expect(OK).Json.Text("state"));
        await Eventually.HoldsAsync(() => holder.Process.Output.Contains($"{id} Solve ended"));
    }

    [SkippableFact]
    public async Task PausedWorker_CannotOverwriteTheResult()
    {
        var paused = await LaunchAsync(ShortClaims);
        var id = await paused.Client.SubmitAsync(Requests.Endless());
        await HasBusyAsync(paused.Client, 1);
        await paused.Process.SignalAsync("STOP");
        var successor = Start(ShortClaims);
        await HasBusyAsync(successor, 1);
        var result = (await successor.CancelAsync(id)).Expect(OK).Text;
        var events = await successor.EventsAsync(id).ToListAsync();

        await paused.Process.SignalAsync("CONT");

        await HasBusyAsync(paused.Client, 0);
        Assert.Equal(result, (await successor.GetAsync($"/v1/jobs/{id}")).Text);
        Assert.Equal(events, await successor.EventsAsync(id).ToListAsync());
        Assert.Equal(0, await paused.Client.MetricAsync("goop_jobs_finished_total"));
    }

    [SkippableFact]
    public async Task StoppingWorker_HandsItsJobOverWithoutWaitingForTheClaim()
    {
        const string LongClaims = "Nats:ClaimTimeout=01:00:00";
        var leaving = await LaunchAsync(LongClaims);
        var id = await leaving.Client.SubmitAsync(Requests.Endless());
        await leaving.Client.RunningAsync(id);
        var successor = Start(LongClaims);

        await leaving.Process.SignalAsync("TERM");

        Assert.Equal(0, await leaving.Process.ExitCodeAsync());
        await HasBusyAsync(successor, 1);
    }

    private static Task HasBusyAsync(GoopClient node, int workers) =>
        Eventually.HoldsAsync(async () => await node.MetricAsync("goop_workers_busy") == workers);
}
