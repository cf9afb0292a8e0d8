namespace GoopService.Tests.Api;

public sealed class EventsOnSqlite() : EventTests(onNats: false)
{
    [Fact]
    public async Task Stream_OfAQuietJob_GetsCommentLines()
    {
        var client = Start("Workers=0");
        var id = await client.SubmitAsync(Requests.Tiny());
        using var timeout = new CancellationTokenSource(Eventually.Patience);
        using var stream = new StreamReader(await client.Http.GetStreamAsync($"/v1/jobs/{id}/events"));

        var lines = new List<string?>();
        while (lines.Count < 5)
        {
            lines.Add(await stream.ReadLineAsync(timeout.Token));
        }

        var data = $$"""data: {"id":"{{id}}","state":"queued"}""";
        Assert.Equal(["id: 1", "event: state", data, "", ": keep-alive"], lines);
    }
}

public sealed class EventsOnNats() : EventTests(onNats: true);

/// <summary>The event stream, which is the same on both stores.</summary>
public abstract class EventTests(bool onNats) : ServiceTest(onNats)
{
    [SkippableFact]
    public async Task Stream_TellsTheJobFromQueuedToResult_AlikeLiveAndLate()
    {
        var client = Start();
        var blocker = await client.SubmitAsync(Requests.Endless());
        var id = await client.SubmitAsync(Requests.Walk());
        var live = new List<SentEvent>();

        await foreach (var next in client.EventsAsync(id))
        {
            live.Add(next);
            await client.DeleteAsync(blocker);
        }

        Assert.Equal(["queued", "running", "done"], Expect.States(live));
        Assert.Equal(live.Select(each => each.Number).Distinct().Order(), live.Select(each => each.Number));
        Assert.Contains(live, each => each.Type == "progress" && each.Json.Text("phase") == "compile");
        var rounds = live.FindAll(each => each.Type == "round");
        Assert.Equal(4, rounds[^1].Json.Number("players.0.states.px.4"), tolerance: 1e-3);
        Assert.Equal(("result", (await client.GetAsync($"/v1/jobs/{id}")).Text), (live[^1].Type, live[^1].Data));
        Assert.Equal(live, await client.EventsAsync(id).ToListAsync());
    }

    [SkippableFact]
    public async Task LastEventId_ResumesAfterAnyEvent()
    {
        var client = Start();
        var id = (await client.RunAsync(Requests.Tiny())).Text("id");
        var all = await client.EventsAsync(id).ToListAsync();

        foreach (var (position, seen) in all.SkipLast(1).Index())
        {
            Assert.Equal(all.Skip(position + 1), await client.EventsAsync(id, seen.Number).ToListAsync());
        }

        (await client.GetAsync($"/v1/jobs/{id}/events", $"Last-Event-ID: {all[^1].Number}")).Expect(NoContent);
    }

    [SkippableFact]
    public async Task Stream_OfADeletedJob_EndsWithoutAResult()
    {
        var client = Start("Workers=0");
        var id = await client.SubmitAsync(Requests.Tiny());
        await using var events = client.EventsAsync(id).GetAsyncEnumerator();
        Assert.True(await events.MoveNextAsync());

        await client.DeleteAsync(id);

        Assert.False(await events.MoveNextAsync());
    }

    [SkippableFact]
    public async Task StalledReader_HoldsNoJobUp_AndMissesNothing()
    {
        const int Steps = 40;
        var client = Start();
        var id = await client.SubmitAsync(Requests.Simulation(Requests.Walk(horizon: 60), Steps));
        using var stalled = await client.Http.GetAsync(
            $"/v1/jobs/{id}/events", HttpCompletionOption.ResponseHeadersRead);

        Assert.Equal("solved", (await client.FinishedAsync(id)).Text("result.status"));

        var text = await stalled.Content.ReadAsStringAsync();
        Assert.Equal("text/event-stream", stalled.Content.Headers.ContentType?.MediaType);
        Assert.True(text.Length > 256 * 1024, "The stream must be too long for any buffer on its way.");
        Assert.Equal(Steps, text.Split('\n').Count(line => line == "event: step"));
    }
}
