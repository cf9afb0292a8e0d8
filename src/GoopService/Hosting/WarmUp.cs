using System.Security.Cryptography;
using System.Text;
using GoopService.Api;

namespace GoopService.Hosting;

/// <summary>
/// Sends examples through a private copy of the service before the port opens, so that no caller waits for the
/// runtime to compile the way from socket to solver and back. The real store, log and metrics see nothing of it.
/// </summary>
internal static class WarmUp
{
    public static async Task RunAsync(bool solves, ILogger log, CancellationToken cancellation)
    {
        DirectoryInfo? scratch = null;
        try
        {
            scratch = Directory.CreateTempSubdirectory("goop-warm-up-");
            await RehearseAsync(solves, scratch.FullName, cancellation);
        }
        catch (Exception error)
        {
            if (!cancellation.IsCancellationRequested)
            {
                log.WarmUpFailed(error);
            }
        }
        finally
        {
            scratch?.Delete(recursive: true);
        }
    }

    private static async Task RehearseAsync(bool solves, string directory, CancellationToken cancellation)
    {
        var key = RandomNumberGenerator.GetHexString(32);
        await using var copy = BuildCopy(solves, directory, key);
        await copy.StartAsync(cancellation);
        try
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            client.DefaultRequestHeaders.Authorization = new("Bearer", key);
            foreach (var (kind, document) in Requests())
            {
                var route = new Uri($"{copy.Urls.Single()}/v1/{kind}?wait={(solves ? 60 : 0)}");
                using var body = new ByteArrayContent(document);
                using var reply = await client.PostAsync(route, body, cancellation);
                reply.EnsureSuccessStatusCode();
            }
        }
        finally
        {
            await copy.StopAsync(CancellationToken.None);
        }
    }

    /// <summary>A control loop has no time to spare for its first warm start, or its first stop at a limit.</summary>
    private static (string Kind, byte[] Document)[] Requests() =>
    [
        ("jobs", Examples.Showcase.Document),
        ("jobs", Examples.Find("market")!.Document),
        ("simulations", Encoding.UTF8.GetBytes($$"""{ "steps": 8, "game": {{Car(timeLimit: 60)}} }""")),
        ("jobs", Encoding.UTF8.GetBytes(Car(timeLimit: 1e-9))),
    ];

    private static string Car(double timeLimit) => $$"""
        { "horizon": 16, "dt": 0.2, "solver": { "method": "staged", "timeLimit": {{timeLimit}} }, "players": [{
          "name": "car", "dynamics": "bicycle", "initialState": { "px": 0, "py": 0, "v": 7, "heading": 0 },
          "constraints": ["-0.5 <= steer <= 0.5", "(px - 25)^2 + (py - 0.5)^2 >= 3"],
          "preferences": [{ "satisfy": "v <= 7.5" }, { "minimize": "py^2 + (v - 8)^2 + a^2 + steer^2" }] }] }
        """;

    // An empty builder, so that none of the operator's settings reaches the copy.
    private static WebApplication BuildCopy(bool solves, string directory, string key)
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = directory });
        builder.WebHost.UseKestrelCore();
        builder.Services.AddRouting();
        builder.Configuration.AddInMemoryCollection(new Dictionary<string, string?>
        {
            [WebHostDefaults.ServerUrlsKey] = "http://127.0.0.1:0",
            ["Goop:DataDirectory"] = directory,
            ["Goop:Workers"] = solves ? "1" : "0",
            ["Goop:WarmUp"] = "false",
            ["Goop:ApiKeys:warm-up"] = key,

            // Naming a sink, even one that does not exist, turns the console off.
            ["Serilog:WriteTo:0"] = "None",
        });
        return builder.BuildService();
    }
}
