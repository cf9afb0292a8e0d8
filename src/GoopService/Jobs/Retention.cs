using GoopService.Hosting;
using GoopService.Storage;
using Microsoft.Extensions.Options;

namespace GoopService.Jobs;

/// <summary>Removes finished jobs once they are older than the <c>Retention</c> setting.</summary>
internal sealed class Retention(
    IJobStore store, IOptions<GoopSettings> settings, TimeProvider clock, ILogger<Retention> log) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(settings.Value.SweepInterval, clock);

        // After a start that failed, the host would log a cancelled wait as a fault.
        using var onStopping = stoppingToken.Register(timer.Dispose);
        do
        {
            await SweepAsync(stoppingToken);
        }
        while (await timer.WaitForNextTickAsync(CancellationToken.None));
    }

    private async Task SweepAsync(CancellationToken stopping)
    {
        try
        {
            var removed = await store.SweepAsync(clock.GetUtcNow() - settings.Value.Retention, stopping);
            if (removed > 0)
            {
                log.Swept(removed);
            }
        }
        catch (StoreUnavailableException error)
        {
            log.SweepPostponed(error.Message);
        }
    }
}
