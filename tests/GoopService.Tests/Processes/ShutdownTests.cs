namespace GoopService.Tests.Processes;

/// <summary>What becomes of a running job when its process ends.</summary>
public sealed class ShutdownTests : ServiceTest
{
    [SkippableFact]
    public async Task JobThatMeetsThreeCrashes_FailsAndBlocksNothing()
    {
        var service = await LaunchAsync();
        var poison = await service.Client.SubmitAsync(Requests.Endless());
        var bystander = await service.Client.SubmitAsync(Requests.Tiny(2));

        for (var crash = 0; crash < 3; crash++)
        {
            await service.Client.RunningAsync(poison);
            service.Process.Kill();
            service = await LaunchAsync();
        }

        var job = await service.Client.FinishedAsync(poison);
        Assert.Equal("failed", job.Text("state"));
        Assert.Contains("3 times", job.Text("error"));
        Expect.TinySolved(2, await service.Client.FinishedAsync(bystander));
    }

    [SkippableFact]
    public async Task Sigterm_HandsTheJobBackAndAnswersThoseWhoWait()
    {
        var service = await LaunchAsync();
        var id = await service.Client.SubmitAsync(Requests.Endless());
        await service.Client.RunningAsync(id);
        using var stream = new StreamReader(await service.Client.Http.GetStreamAsync($"/v1/jobs/{id}/events"));
        var waiting = service.Client.PostAsync("/v1/jobs?wait=60", Requests.Tiny());
        await Eventually.HoldsAsync(async () => (await service.Client.ListAsync()).Count == 2);

        await service.Process.SignalAsync("TERM");

        Assert.Equal(0, await service.Process.ExitCodeAsync());
        Assert.Contains($"{id} Handed back", service.Process.Output);
        Assert.Equal("queued", (await waiting).Expect(Accepted).Json.Text("state"));
        Assert.DoesNotContain("event: result", await stream.ReadToEndAsync());
        var again = Start();
        await again.RunningAsync(id);
        await again.CancelAsync(id);
        var states = Expect.States(await again.EventsAsync(id).ToListAsync());
        Assert.Equal(["queued", "running", "queued", "running", "done"], states);
    }

    [SkippableFact]
    public async Task Study_SurvivesAKillWithEachRowOnce()
    {
        const int Instances = 8;
        var service = await LaunchAsync("Workers=2");
        var id = await service.Client.SubmitAsync(Requests.SlowStudy(Instances, seconds: 0.3));
        await service.Client.EventsAsync(id).FirstAsync(each => each.Type == "instance");

        service.Process.Kill();

        var client = Start("Workers=2");
        Assert.Equal(Instances, (await client.FinishedAsync(id)).Items("result.instances").Count);
        Assert.Equal(Instances, await client.EventsAsync(id).CountAsync(each => each.Type == "instance"));
    }
}
