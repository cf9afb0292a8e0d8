using System.Text;

namespace GoopService.Tests.Api;

public sealed class JobsOnSqlite() : JobTests(onNats: false);

public sealed class JobsOnNats() : JobTests(onNats: true);

/// <summary>A job's life over HTTP, which is the same on both stores.</summary>
public abstract class JobTests(bool onNats) : ServiceTest(onNats)
{
    [SkippableFact]
    public async Task Submit_AnswersWithTheLocationOfAJobThatGetsSolved()
    {
        var client = Start();

        var reply = (await client.PostAsync("/v1/jobs", Requests.Tiny(3))).Expect(Accepted);

        Assert.Equal($"/v1/jobs/{reply.Json.Text("id")}", reply.Headers["Location"]);
        Assert.Null(reply.Json["result"]);
        var job = await client.FinishedAsync(reply.Json.Text("id"));
        Expect.TinySolved(3, job);
        Assert.Equal(("solve", "tiny", "done"), (job.Text("kind"), job.Text("name"), job.Text("state")));
        Assert.Equal(1, job.Number("progress.fraction"));
        Assert.InRange((DateTime)job["startedAt"]!, (DateTime)job["submittedAt"]!, (DateTime)job["finishedAt"]!);
    }

    [SkippableFact]
    public async Task Wait_MakesOneRequestAWholeSolve()
    {
        var reply = await Start().PostAsync("/v1/jobs?wait=60", Requests.Tiny(2));

        Expect.TinySolved(2, reply.Expect(OK).Json);
    }

    [SkippableFact]
    public async Task Wait_ThatRunsOut_GivesTheJobAsItStands()
    {
        var client = Start("Workers=0");

        var job = (await client.PostAsync("/v1/jobs?wait=0.1", Requests.Tiny())).Expect(Accepted).Json;
        var polled = (await client.GetAsync($"/v1/jobs/{job.Text("id")}?wait=0.1")).Expect(OK).Json;

        Assert.Equal("queued", polled.Text("state"));
    }

    [SkippableFact]
    public async Task Request_ComesBackByteForByte()
    {
        var client = Start("Workers=0");
        var document = Encoding.Unicode.GetBytes($"\uFEFF// θ\r\n{Requests.Tiny()}");

        var id = (await client.PostAsync("/v1/jobs", document)).Expect(Accepted).Json.Text("id");

        Assert.Equal(document, (await client.GetAsync($"/v1/jobs/{id}/request")).Body);
    }

    [SkippableFact]
    public async Task Cancel_OfAWaitingJob_EndsItAndFreesItsPlace()
    {
        var client = Start("Workers=0", "Limits:QueuedJobs=1");
        var id = await client.SubmitAsync(Requests.Tiny());
        var refusal = await client.PostAsync("/v1/jobs", Requests.Tiny());
        Expect.Problem(TooManyRequests, refusal, "Limits:QueuedJobs is 1");
        Assert.Equal("2", refusal.Headers["Retry-After"]);

        var job = (await client.CancelAsync(id)).Expect(OK).Json;

        Assert.Equal(("done", "cancelled"), (job.Text("state"), job.Text("result.status")));
        await Eventually.HoldsAsync(
            async () => (await client.PostAsync("/v1/jobs", Requests.Tiny())).Status == Accepted);
    }

    [SkippableFact]
    public async Task Cancel_OfARunningSolve_KeepsItsPoint()
    {
        var client = Start();
        var id = await client.SubmitAsync(Requests.Endless());
        await client.EventsAsync(id).FirstAsync(each => each.Type == "progress" && each.Json.Number("iteration") > 0);

        var job = (await client.CancelAsync(id)).Expect(OK).Json;

        // The first of its starts may have been quicker than the cancel.
        Assert.Contains(job.Text("result.status"), (string[])["cancelled", "solved"]);
        Assert.Equal(101, job.Items("result.players.0.states.px").Count);
    }

    [SkippableFact]
    public async Task Cancel_OfAFinishedJob_ChangesNothing()
    {
        var client = Start();
        var job = await client.RunAsync(Requests.Tiny());

        var reply = await client.CancelAsync(job.Text("id"));

        Assert.Equal(job.ToJsonString(), reply.Expect(OK).Json.ToJsonString());
    }

    [SkippableFact]
    public async Task Delete_ForgetsARunningJobAndFreesItsWorker()
    {
        var client = Start();
        var id = await client.SubmitAsync(Requests.Endless());
        await client.RunningAsync(id);

        (await client.DeleteAsync(id)).Expect(NoContent);

        var next = await client.RunAsync(Requests.Tiny());
        Assert.Equal([next.Text("id")], (await client.ListAsync()).Select(job => job.Text("id")));
        foreach (var route in (string[])["", "/events", "/request", "/trajectories.csv"])
        {
            Expect.Problem(NotFound, await client.GetAsync($"/v1/jobs/{id}{route}"), "no such job");
        }
    }

    [SkippableFact]
    public async Task List_PagesNewestFirstAndFiltersByState()
    {
        var client = Start("Workers=0");
        var ids = new List<string>();
        for (var count = 0; count < 5; count++)
        {
            ids.Insert(0, await client.SubmitAsync(Requests.Tiny()));
        }

        await client.CancelAsync(ids[1]);

        Assert.Equal(ids, (await client.ListAsync("limit=2")).Select(job => job.Text("id")));
        Assert.Equal(4, (await client.ListAsync("limit=3&state=queued")).Count);
        var done = Assert.Single(await client.ListAsync("state=done"));
        Assert.Equal((ids[1], "cancelled"), (done.Text("id"), done.Text("status")));
        Assert.Null(done["result"]);
    }

    [SkippableFact]
    public async Task IdempotencyKey_MakesConcurrentRepeatsOneJob()
    {
        var client = Start();

        var ids = await Task.WhenAll(Enumerable.Range(0, 16)
            .Select(_ => Task.Run(() => client.SubmitAsync(Requests.Tiny(2), "Idempotency-Key: a.b >*"))));

        Expect.TinySolved(2, await client.FinishedAsync(Assert.Single(ids.Distinct())));
        Assert.Single(await client.ListAsync());
        var other = await client.PostAsync("/v1/jobs", Requests.Tiny(3), "Idempotency-Key: a.b >*");
        Expect.Problem(Conflict, other, ids[0]);
    }

    [SkippableFact]
    public async Task IdempotencyKey_IsHonouredWhenTheQueueIsFull_AndIsFreedByDelete()
    {
        var client = Start("Workers=0", "Limits:QueuedJobs=2");
        var id = await client.SubmitAsync(Requests.Tiny(), "Idempotency-Key: once");
        await client.DeleteAsync(id);
        var second = await client.SubmitAsync(Requests.Tiny(5), "Idempotency-Key: once");
        await client.SubmitAsync(Requests.Tiny());

        Assert.NotEqual(id, second);
        Assert.Equal(second, await client.SubmitAsync(Requests.Tiny(5), "Idempotency-Key: once"));
    }

    [SkippableFact]
    public async Task WarmStart_BeginsFromTheEarlierAnswer()
    {
        // Both wells are equilibria, so the answer shows where the solve began.
        static JsonNode Wells(double guess) => Requests.Tiny()
            .With("players.0.preferences", JsonNode.Parse("""[{ "minimize": "(x^2 - 4)^2" }]"""))
            .With("players.0.guess", new JsonObject { ["x"] = guess });
        var client = Start();
        var left = await client.RunAsync(Wells(-2.2));

        var cold = await client.RunAsync(Wells(2.2));
        var warm = await client.RunAsync(Wells(2.2).With("solver.warmStart", WarmStart(left.Text("id"))));

        Expect.TinySolved(2, cold);
        Expect.TinySolved(-2, warm);
    }

    [SkippableFact]
    public async Task WarmStart_SkipsTheStageOfAWishThatWasMet()
    {
        // The earlier plan falls short of the new goal, so only its record can tell that the goal is usually met.
        var client = Start();
        var earlier = await client.RunAsync(Requests.Walk().With("parameters.goal", 2));
        var further = Requests.Walk().With("parameters.goal", 3);

        var warm = await client.RunAsync(further.With("solver.warmStart", WarmStart(earlier.Text("id"))));

        Assert.Equal("solved", warm.Text("result.status"));
        Assert.Equal(3, warm.Number("result.players.0.states.px.4"), 1e-6);
        Assert.Single(warm.Items("result.rounds"));
    }

    [SkippableFact]
    public async Task WarmStart_FromAJobWithoutAnAnswer_IsRefused()
    {
        var client = Start("Workers=0");
        var waiting = await client.SubmitAsync(Requests.Tiny());

        foreach (var (id, cause) in new[] { (waiting, "not finished"), ("*.>", "no such job") })
        {
            var reply = await client.PostAsync("/v1/jobs", Requests.Tiny().With("solver.warmStart", WarmStart(id)));
            Expect.Problem(UnprocessableEntity, reply, "solver.warmStart.job", cause);
        }
    }

    [SkippableFact]
    public async Task Retention_RemovesFinishedJobsOnceTheyAreOld()
    {
        var clock = StopTheClock();
        var client = Start("Workers=0");
        var old = await client.SubmitAsync(Requests.Tiny());
        var young = await client.SubmitAsync(Requests.Tiny());
        var waiting = await client.SubmitAsync(Requests.Tiny());
        await client.CancelAsync(old);
        clock.Advance(TimeSpan.FromDays(6));
        await client.CancelAsync(young);

        clock.Advance(TimeSpan.FromDays(2));

        await Eventually.HoldsAsync(async () => (await client.GetAsync($"/v1/jobs/{old}")).Status == NotFound);
        Assert.Equal([waiting, young], (await client.ListAsync()).Select(job => job.Text("id")));
    }

    [SkippableFact]
    public async Task Keys_SeeOnlyTheirOwnJobs()
    {
        var service = Host("ApiKeys:first=key-one", "ApiKeys:second=key-two");
        var (owner, other) = (service.ClientWith("key-one"), service.ClientWith("key-two"));
        var id = await owner.SubmitAsync(Requests.Tiny(), "Idempotency-Key: same");
        await owner.FinishedAsync(id);

        Assert.Empty(await other.ListAsync());
        Expect.Problem(NotFound, await other.CancelAsync(id));
        Expect.Problem(NotFound, await other.DeleteAsync(id));
        foreach (var route in (string[])["", "/events", "/request", "/trajectories.csv", "/table.csv"])
        {
            Expect.Problem(NotFound, await other.GetAsync($"/v1/jobs/{id}{route}"), "no such job");
        }

        var warm = Requests.Tiny().With("solver.warmStart", WarmStart(id));
        Expect.Problem(UnprocessableEntity, await other.PostAsync("/v1/jobs", warm), "no such job");
        Assert.NotEqual(id, await other.SubmitAsync(Requests.Tiny(), "Idempotency-Key: same"));
        Assert.Single(await owner.ListAsync());
        Expect.TinySolved(1, await owner.RunAsync(warm));
    }

    [SkippableFact]
    public async Task Shutdown_LeavesWaitingJobsForTheNextStart()
    {
        var first = Host("Workers=0");
        var id = await first.Client.SubmitAsync(Requests.Tiny(4));
        await first.DisposeAsync();

        Expect.TinySolved(4, await Start().FinishedAsync(id));
    }

    [SkippableFact]
    public async Task Job_ThatTheWorkersLimitsRefuse_FailsWithTheReason()
    {
        var first = Host("Workers=0");
        var id = await first.Client.SubmitAsync(Requests.Tiny());
        await first.DisposeAsync();

        var job = await Start("Limits:Players=1").FinishedAsync(id);

        Assert.Equal("failed", job.Text("state"));
        Assert.Contains("its limits may differ", job.Text("error"));
        Assert.Null(job["result"]);
    }

    private static JsonObject WarmStart(string id) => new() { ["job"] = id };
}
