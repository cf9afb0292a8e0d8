using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace GoopService.Load;

/// <summary>What the measurements share.</summary>
internal static class Timing
{
    private const int Clients = 6;

    /// <summary>The default method, and the quickest, beside which the service's own work weighs most.</summary>
    public static string[] Methods { get; } = ["auto", "staged"];

    /// <summary>One of the examples, solved by a method, as the bytes of a request.</summary>
    public static byte[] Example(string name, string method) =>
        Bytes(Requests.Example(name).With("solver", new JsonObject { ["method"] = method }));

    public static byte[] Bytes(JsonNode request) => Encoding.UTF8.GetBytes(request.ToJsonString());

    public static async Task<double> MillisecondsAsync(Func<Task> work)
    {
        var began = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
    }

    /// <summary>One whole solve in one request. Searching the reply costs far less than parsing it would.</summary>
    public static async Task SolveAsync(this GoopClient client, byte[] game)
    {
        var reply = (await client.PostAsync("/v1/jobs?wait=60", game)).Expect(HttpStatusCode.OK);
        if (reply.Body.AsSpan().IndexOf("\"status\":\"solved\""u8) < 0)
        {
            throw new InvalidOperationException($"The game was not solved: {reply.Json.Text("result.message")}");
        }
    }

    /// <summary>Solves for a time, with enough clients that no worker waits for one.</summary>
    public static async Task<(int Jobs, double PerSecond)> ThroughputAsync(
        this GoopClient client, byte[] game, double seconds)
    {
        var jobs = 0;
        var milliseconds = await MillisecondsAsync(
            () => Task.WhenAll(Enumerable.Range(0, Clients).Select(_ => RepeatAsync(SolveAndCountAsync, seconds))));
        return (jobs, 1000 * jobs / milliseconds);

        async Task SolveAndCountAsync()
        {
            await client.SolveAsync(game);
            Interlocked.Increment(ref jobs);
        }
    }

    public static async Task RepeatAsync(Func<Task> work, double seconds)
    {
        var began = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(began).TotalSeconds < seconds)
        {
            await work();
        }
    }
}
