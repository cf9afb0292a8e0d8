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
        do
        {
            try
            {
                var removed = await store.SweepAsync(clock.GetUtcNow() - settings.Value.Retention, stoppingToken);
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
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }
}
