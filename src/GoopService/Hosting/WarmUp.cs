using System.Security.Cryptography;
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
            var route = new Uri($"{copy.Urls.Single()}/v1/jobs?wait={(solves ? 60 : 0)}");
            foreach (var example in (Example[])[Examples.Showcase, Examples.Find("market")!])
            {
                using var game = new ByteArrayContent(example.Document);
                using var reply = await client.PostAsync(route, game, cancellation);
                reply.EnsureSuccessStatusCode();
            }
        }
        finally
        {
            await copy.StopAsync(CancellationToken.None);
        }
    }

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
