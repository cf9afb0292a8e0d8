using GoopService.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace GoopService.Tests.Processes;

/// <summary>Three NATS servers that each keep a copy.</summary>
public sealed class ReplicaTests : ServiceTest
{
    [SkippableFact]
    public async Task DeleteAndThenCrashes_LoseNoOtherJob()
    {
        var (servers, settings) = await StartClusterAsync();
        var client = Start(settings);
        await client.ReadyAsync();
        var accepted = new Dictionary<string, double>();
        for (var floor = 1; floor <= 10; floor++)
        {
            // One in chunks, and each with a key, so that the deleted job has parts of every kind.
            var game = Requests.Tiny(floor).With("description", new string('n', floor % 5 == 0 ? 300_000 : 1));
            accepted[await client.SubmitAsync(game, $"Idempotency-Key: {floor}")] = floor;
        }

        await Expect.OneResultEachAsync(client, accepted);
        var deleted = accepted.Single(job => job.Value == 5).Key;
        (await client.DeleteAsync(deleted)).Expect(NoContent);
        accepted.Remove(deleted);

        foreach (var server in servers)
        {
            server.Kill();
            await server.StartAsync();
            await client.ReadyAsync();
        }

        await Expect.OneResultEachAsync(client, accepted);
        await Eventually.HoldsAsync(async () => (await client.GetAsync($"/v1/jobs/{deleted}")).Status == NotFound);
    }

    [SkippableFact]
    public async Task RivalUpdates_AreEachAppliedOnce()
    {
        const int Writers = 30;
        var node = Host([.. (await StartClusterAsync()).Settings, "Workers=0"]);
        await node.Client.ReadyAsync();
        var id = await node.Client.SubmitAsync(Requests.Study(Writers));
        var store = node.Services.GetRequiredService<IJobStore>();

        await Task.WhenAll(Enumerable.Range(0, Writers).Select(writer => Task.Run(() =>
            store.UpdateAsync(id, job => new(job with { Open = job.Open.SetItem(writer, 0) }, [])))));

        Assert.Equal(Enumerable.Range(0, Writers), (await store.FindAsync(id))!.Open.Keys.Order());
    }

    private async Task<(List<NatsServer> Servers, string[] Settings)> StartClusterAsync()
    {
        Needs.Nats();
        var servers = NatsServer.Cluster(3).Select(Own).ToList();
        await Task.WhenAll(servers.Select(server => server.StartAsync()));
        return (servers, [$"Nats:Url={string.Join(',', servers.Select(server => server.Url))}", "Nats:Replicas=3"]);
    }
}
