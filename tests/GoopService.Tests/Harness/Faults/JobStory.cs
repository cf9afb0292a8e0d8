using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace GoopService.Tests.Harness.Faults;

/// <summary>One job as its user lives it, from the submit until it is gone. A broken promise is an exception.</summary>
internal sealed class JobStory(Deployment service, TimeSpan retention, int seed, Func<bool> faultsAreOver)
{
    private const int Steps = 15;
    private const int Instances = 4;

    /// <summary>Around a change of leader, NATS may answer from an old state, but not for long.</summary>
    private const int MostStaleReads = 20;

    private readonly Random random = new(seed);
    private readonly string key = Deployment.Keys[seed % Deployment.Keys.Length];
    private readonly double floor = 1 + seed % 1000 / 100.0;
    private readonly DateTime began = DateTime.UtcNow;
    private bool isCancelled;
    private JsonNode? ending;

    public string? Id { get; private set; }

    /// <summary>Such as <c>solved</c>, <c>deleted</c>, or <c>unseen</c> if it expired unread.</summary>
    public string Fate { get; private set; } = "unseen";

    public async Task LiveAsync()
    {
        var (route, request) = random.Next(5) switch
        {
            0 => ("simulations", Requests.Simulation(Requests.Walk(), Steps)),
            1 => ("studies", Requests.Study(Instances)),
            _ => ("jobs", Requests.Tiny(floor)),
        };
        var body = Encoding.UTF8.GetBytes(request.ToJsonString());
        var reply = await service.InsistAsync(key, HttpMethod.Post, $"/v1/{route}", body, $"Idempotency-Key: {seed}");
        Id = reply.Expect(HttpStatusCode.Accepted, HttpStatusCode.OK).Json.Text("id");
        var choice = random.Next(10);
        await Task.Delay(random.Next(30));
        if (choice == 0)
        {
            await DeleteAsync();
            return;
        }

        if (choice == 1)
        {
            isCancelled = true;
            (await SendAsync(HttpMethod.Post, "/cancel?wait=0"))
                .Expect(HttpStatusCode.OK, HttpStatusCode.Accepted, HttpStatusCode.NotFound);
        }

        await InTheEndAsync(
            async () => await ReadAsync("?wait=2") is not { } job || (ending = job)["finishedAt"] is not null,
            "the job ends");
        ending = ending?["finishedAt"] is null ? null : ending;
        if (ending is not null)
        {
            CheckAnswer(ending);
            await CheckEventsAsync(ending);
        }
    }

    /// <summary>The ending stays as it was first read, until the job expires or is deleted.</summary>
    public async Task LingerAsync()
    {
        if (ending is not null && random.Next(5) == 0)
        {
            await Task.Delay(retention * random.NextDouble());
            await DeleteAsync();
        }

        var stale = 0;
        await InTheEndAsync(IsGoneAsync, "the job goes");

        async Task<bool> IsGoneAsync()
        {
            await Task.Delay(retention / 4);
            var job = await ReadAsync("");
            stale = job is not null && job["finishedAt"] is null ? stale + 1 : 0;
            Require(stale < MostStaleReads / 4, "It had ended, and is unfinished again.");
            Require(job is null || Fate != "deleted", "It was deleted, and is back.");
            Require(job?["finishedAt"] is null || JsonNode.DeepEquals(job, ending), $"It ended again: {job}");
            return job is null;
        }
    }

    private static void Require(bool promise, string otherwise)
    {
        if (!promise)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    /// <summary>Faults may put a thing off time after time, so patience runs only from the last of them.</summary>
    private async Task InTheEndAsync(Func<Task<bool>> condition, string what)
    {
        while (!faultsAreOver())
        {
            if (await condition())
            {
                return;
            }
        }

        await Eventually.HoldsAsync(condition, what);
    }

    private Task<Reply> SendAsync(HttpMethod method, string rest) =>
        service.InsistAsync(key, method, $"/v1/jobs/{Id}{rest}", null);

    private async Task DeleteAsync()
    {
        // A 404 may be the answer to a repeat, whose first try met a fault.
        var reply = (await SendAsync(HttpMethod.Delete, "")).Expect(HttpStatusCode.NoContent, HttpStatusCode.NotFound);
        Fate = "deleted";
        if (reply.Status == HttpStatusCode.NotFound)
        {
            await Task.Delay(1000);
            await SendAsync(HttpMethod.Delete, "");
        }

        await Eventually.HoldsAsync(async () => await ReadAsync("") is null, "the deleted job is gone");
    }

    /// <summary>Null if the job is gone and may be.</summary>
    private async Task<JsonNode?> ReadAsync(string query)
    {
        for (var reads = 0; reads < MostStaleReads; reads++)
        {
            var reply = (await SendAsync(HttpMethod.Get, query)).Expect(HttpStatusCode.OK, HttpStatusCode.NotFound);
            if (reply.Status == HttpStatusCode.OK)
            {
                return reply.Json;
            }

            var ended = (DateTime?)ending?["finishedAt"];
            if (Fate == "deleted" || DateTime.UtcNow > ended + retention)
            {
                return null;
            }

            await Task.Delay(250);
        }

        Require(DateTime.UtcNow > began + retention && ending?["finishedAt"] is null, "It is lost.");
        return null;
    }

    private void CheckAnswer(JsonNode job)
    {
        Fate = (string?)job["status"] ?? "failed";
        var isRight = (Fate, job.Text("kind")) switch
        {
            ("failed", _) => job.Text("error").Contains("stopped abruptly 3 times"),
            ("cancelled", _) => isCancelled,
            ("solved", "solve") => Math.Abs(job.Number(Requests.TinyAnswer) - floor) < 1e-3,
            ("solved", "simulation") => job.Items("result.plans").Count == Steps,
            ("solved", "study") => job.Number("result.solved") == Instances,
            _ => false,
        };
        Require(isRight, $"It ended wrongly: {job.ToJsonString()}");
    }

    private async Task CheckEventsAsync(JsonNode job)
    {
        // A stream is cut short when its node stops.
        List<JsonNode?> results = [];
        await Eventually.HoldsAsync(HasEndAsync, "the events end");
        Require(results.Count <= 1 && results.All(each => JsonNode.DeepEquals(each, job)), "Its events differ.");

        async Task<bool> HasEndAsync()
        {
            var found = Regex.Matches((await SendAsync(HttpMethod.Get, "/events")).Text, "event: result\ndata: (.*)\n");
            results = [.. found.Select(result => JsonNode.Parse(result.Groups[1].Value))];
            return results.Count > 0 || await ReadAsync("") is null;
        }
    }
}
