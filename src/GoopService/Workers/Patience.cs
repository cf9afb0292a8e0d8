using GoopService.Hosting;
using GoopService.Jobs;
using GoopService.Storage;

namespace GoopService.Workers;

/// <summary>Calls the store from a worker's thread and waits out an outage, so that no work is lost.</summary>
internal sealed class Patience(ILogger log, TimeSpan longestWaitForRoom, TimeProvider clock, CancellationToken stopping)
{
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    public void Insist(Func<Task> call) => Insist(async () =>
    {
        await call();
        return true;
    });

    /// <summary>
    /// Gives up with the store's exception when the service is stopping, and with <see cref="NoRoomException"/> when
    /// the store stays full.
    /// </summary>
    public T Insist<T>(Func<Task<T>> call)
    {
        var began = clock.GetTimestamp();
        for (var failures = 0; ; failures++)
        {
            try
            {
                return call().GetAwaiter().GetResult();
            }
            catch (StoreFullException) when (clock.GetElapsedTime(began) > longestWaitForRoom)
            {
                throw new NoRoomException();
            }
            catch (StoreUnavailableException error) when (!stopping.IsCancellationRequested)
            {
                if (failures == 0)
                {
                    log.WaitingForStore(error.Message);
                }

                stopping.WaitHandle.WaitOne(Pause);
            }
        }
    }
}
