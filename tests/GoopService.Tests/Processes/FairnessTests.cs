namespace GoopService.Tests.Processes;

public sealed class FairnessOnSqlite() : FairnessTests(onNats: false);

public sealed class FairnessOnNats() : FairnessTests(onNats: true);

/// <summary>Two keys that share a real process with one worker.</summary>
public abstract class FairnessTests(bool onNats) : ServiceTest(onNats)
{
    private static readonly string[] Keys = ["ApiKeys:busy=busy", "ApiKeys:Other Lab.*=other"];

    [SkippableFact]
    public async Task Keys_TakeTurns_AndEachKeepsItsOrder()
    {
        var service = await LaunchAsync(Keys);
        var (busy, other) = (Own(service.ClientWith("busy")), Own(service.ClientWith("other")));
        var blocker = await busy.SubmitAsync(Requests.Endless());
        await busy.RunningAsync(blocker);
        var jobs = new List<(GoopClient Client, string Id)>();
        foreach (var client in Enumerable.Repeat(busy, 6).Concat(Enumerable.Repeat(other, 2)))
        {
            jobs.Add((client, await client.SubmitAsync(Requests.Tiny())));
        }

        await busy.DeleteAsync(blocker);

        var ended = await Task.WhenAll(jobs.Select(job => job.Client.FinishedAsync(job.Id)));
        var order = ended.Index().OrderBy(job => (DateTime)job.Item["startedAt"]!).Select(job => job.Index);
        Assert.Equal([6, 0, 7, 1, 2, 3, 4, 5], order);
    }

    [SkippableFact]
    public async Task OneKey_CannotFillTheQueue()
    {
        var service = await LaunchAsync([.. Keys, "Workers=0", "Limits:QueuedJobs=40"]);
        var (busy, other) = (Own(service.ClientWith("busy")), Own(service.ClientWith("other")));
        for (var count = 0; count < 38; count++)
        {
            await busy.SubmitAsync(Requests.Tiny());
        }

        Expect.Problem(TooManyRequests, await busy.PostAsync("/v1/jobs", Requests.Tiny()), "for this key", "2 places");
        await other.SubmitAsync(Requests.Tiny());
        await other.SubmitAsync(Requests.Tiny());
        Expect.Problem(TooManyRequests, await other.PostAsync("/v1/jobs", Requests.Tiny()), "QueuedJobs is 40");
    }
}
