using System.Net;
using GoopService.Storage;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.Options;

namespace GoopService.Hosting;

/// <summary>What happens before the first request: the store opens, the code warms up, and risks are logged.</summary>
internal sealed class Startup(
    IJobStore store,
    StoreHealth health,
    IServer server,
    IOptions<GoopSettings> settings,
    IHostApplicationLifetime lifetime,
    ILogger<Startup> log) : IHostedService
{
    public async Task StartAsync(CancellationToken cancellationToken)
    {
        await OpenStoreAsync();
        if (settings.Value.WarmUp)
        {
            await WarmUp.RunAsync(solves: settings.Value.Workers > 0, log, cancellationToken);
        }

        var place = settings.Value.Nats.IsUsed ? "NATS JetStream" : Path.GetFullPath(settings.Value.DataDirectory);
        log.Running(settings.Value.Workers, place);
        lifetime.ApplicationStarted.Register(WarnIfOpen);
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void WarnIfOpen()
    {
        var addresses = server.Features.Get<IServerAddressesFeature>()?.Addresses ?? [];
        foreach (var address in addresses.Where(address => settings.Value.ApiKeys.Count == 0 && !IsLocal(address)))
        {
            log.OpenToTheNetwork(address);
        }
    }

    private static bool IsLocal(string address) =>
        BindingAddress.Parse(address) is var binding
        && (binding.IsUnixPipe
            || binding.Host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(binding.Host, out var numeric) && IPAddress.IsLoopback(numeric)));

    private async Task OpenStoreAsync()
    {
        try
        {
            await store.CheckAsync();
        }
        catch (StoreRefusedException refusal)
        {
            throw new StartupException(refusal.Message);
        }
        catch (StoreUnavailableException outage)
        {
            // A store that is merely away does not stop the start: requests get 503 until it is back.
            health.Report(outage);
        }
    }
}
