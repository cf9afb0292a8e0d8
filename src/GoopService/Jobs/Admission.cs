using System.Collections.Concurrent;
using GoopService.Hosting;
using GoopService.Storage;
using Microsoft.Extensions.Options;

namespace GoopService.Jobs;

/// <summary>
/// Keeps the queue within its limit, counting the submits that are under way in this process. A tenth of the queue is
/// divided among the keys, and no key may take another's part.
/// </summary>
internal sealed class Admission(IWorkQueue queue, IOptions<ServiceLimits> limits, IOptions<GoopSettings> settings)
{
    private readonly ConcurrentDictionary<string, int> underWayOf = [];
    private readonly int owners = settings.Value.Owners.Count;
    private int underWay;

    /// <summary>Holds a place until it is disposed, by when the job is in the queue.</summary>
    public async Task<IDisposable> ReserveAsync(string owner)
    {
        var (all, own) = Count(owner, +1);
        var place = new Place(this, owner);
        try
        {
            await RefuseIfFullAsync(owner, all, own);
            return place;
        }
        catch
        {
            place.Dispose();
            throw;
        }
    }

    private static RefusalException Refusal(string reason) => new(StatusCodes.Status429TooManyRequests, reason);

    private async Task RefuseIfFullAsync(string owner, int allUnderWay, int ownUnderWay)
    {
        var limit = limits.Value.QueuedJobs;
        var part = Math.Max(1, limit / 10 / owners);
        var openToAll = limit - part * (owners - 1);
        if (allUnderWay + await queue.CountWithClaimedAsync() <= openToAll)
        {
            return;
        }

        var wanted = allUnderWay + await queue.CountAsync();
        if (wanted > limit)
        {
            throw Refusal($"The queue is full: this would be waiting job {wanted}, and Limits:QueuedJobs is {limit}.");
        }

        if (wanted > openToAll && ownUnderWay + await queue.CountAsync(owner) is var own && own > part)
        {
            throw Refusal(
                $"The queue is full for this key, whose waiting job {own} this would be. Limits:QueuedJobs is {limit}, "
                + $"and the last {limit - openToAll} places are kept for keys with fewer than {part} waiting.");
        }
    }

    private (int All, int Own) Count(string owner, int change) =>
        (Interlocked.Add(ref underWay, change), underWayOf.AddOrUpdate(owner, change, (_, count) => count + change));

    private sealed class Place(Admission admission, string owner) : IDisposable
    {
        public void Dispose() => admission.Count(owner, -1);
    }
}
