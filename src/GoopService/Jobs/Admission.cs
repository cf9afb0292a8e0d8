using GoopService.Hosting;
using GoopService.Storage;
using Microsoft.Extensions.Options;

namespace GoopService.Jobs;

/// <summary>Keeps the queue within its limit, counting the submits that are under way in this process.</summary>
internal sealed class Admission(IWorkQueue queue, IOptions<ServiceLimits> limits)
{
    private int underWay;

    /// <summary>Holds a place until it is disposed, by when the job is in the queue.</summary>
    public async Task<IDisposable> ReserveAsync()
    {
        var claimed = Interlocked.Increment(ref underWay);
        var place = new Place(this);
        try
        {
            var wanted = claimed + await queue.CountAsync();
            var limit = limits.Value.QueuedJobs;
            return wanted <= limit
                ? place
                : throw new RefusalException(
                    StatusCodes.Status429TooManyRequests,
                    $"The queue is full: this would be waiting job {wanted}, and Limits:QueuedJobs is {limit}.");
        }
        catch
        {
            place.Dispose();
            throw;
        }
    }

    private sealed class Place(Admission admission) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref admission.underWay);
    }
}
