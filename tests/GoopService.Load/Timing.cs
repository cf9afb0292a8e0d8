using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace GoopService.Load;

/// <summary>What the measurements share.</summary>
internal static class Timing
{
    /// <summary>One of the examples, solved by a method, as the bytes of a request.</summary>
    public static byte[] Example(string name, string method = "staged") =>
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

    /// <summary>Jobs a second, with enough clients that no worker waits for one.</summary>
    public static async Task<double> ThroughputAsync(this GoopClient client, byte[] game, int jobs, int clients = 6)
    {
        var together = new ParallelOptions { MaxDegreeOfParallelism = clients };
        var milliseconds = await MillisecondsAsync(
            () => Parallel.ForAsync(0, jobs, together, async (_, _) => await client.SolveAsync(game)));
        return 1000 * jobs / milliseconds;
    }

    /// <summary>Repeats work until the runtime has had the time to finish optimizing it.</summary>
    public static async Task SettleAsync(Func<Task> work, double seconds)
    {
        var began = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(began).TotalSeconds < seconds)
        {
            await work();
        }
    }
}
