using System.Net;

namespace GoopService.Tests.Support;

/// <summary>Checks that many tests share.</summary>
internal static class Expect
{
    /// <summary>Problem details with this status, whose text has each of the words.</summary>
    public static JsonNode Problem(HttpStatusCode status, Reply reply, params string[] words)
    {
        var problem = reply.Expect(status).Json;
        Assert.StartsWith("application/problem+json", reply.Headers["Content-Type"]);
        Assert.Equal((int)status, problem.Number("status"));
        Assert.All(words, word => Assert.Contains(word, reply.Text));
        return problem;
    }

    /// <summary>The job has the answer of <see cref="Requests.Tiny"/> with this floor.</summary>
    public static void TinySolved(double floor, JsonNode job)
    {
        Assert.Equal("solved", job.Text("result.status"));
        Assert.Equal(floor, job.Number(Requests.TinyAnswer), tolerance: 1e-3);
    }

    /// <summary>Each accepted job, by its floor, ends with its own answer, which its stream tells once.</summary>
    public static async Task OneResultEachAsync(GoopClient client, IEnumerable<KeyValuePair<string, double>> accepted)
    {
        foreach (var (id, floor) in accepted)
        {
            var job = await client.FinishedAsync(id);
            TinySolved(floor, job);
            var result = Assert.Single(await client.EventsAsync(id).ToListAsync(), each => each.Type == "result");
            Assert.Equal(job.ToJsonString(), result.Json.ToJsonString());
        }
    }

    /// <summary>Another process looks, since closing a file here would lift the locks that SQLite has on it.</summary>
    public static async Task NoFileHoldsAsync(string text, string directory)
    {
        Needs.Linux();
        using var search = new ChildProcess(["grep", "-r", "-l", "-F", text, directory]);
        Assert.Equal((1, ""), (await search.ExitCodeAsync(), search.Output));
    }

    public static List<string> States(IEnumerable<SentEvent> events) =>
        [.. events.Where(each => each.Type == "state").Select(each => each.Json.Text("state"))];
}
