using System.Threading.RateLimiting;
using GoopService.Hosting;
using GoopService.Jobs;
using Microsoft.Extensions.Options;

namespace GoopService.Api;

/// <summary>
/// Bounds the memory of the large bodies that are in hand at once. The others wait unread, and a few kilobytes of gzip
/// wait before they are inflated.
/// </summary>
internal sealed class LargeBodies(IOptions<ServiceLimits> limits) : IDisposable
{
    private const int InHand = 4;
    private const int Waiting = 32;

    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);

    private readonly ConcurrencyLimiter kilobytes = new(new()
    {
        PermitLimit = InHand * KilobytesOf(limits.Value.BodyBytes),
        QueueLimit = Waiting * KilobytesOf(limits.Value.BodyBytes),
    });

    /// <summary>Gives back the request's room early, as before a long wait for its job.</summary>
    public static void Leave(HttpContext context) => context.Features.Get<RateLimitLease>()?.Dispose();

    /// <summary>Waits for room for a body of at most this size, unless the request already has some.</summary>
    public async Task EnterAsync(HttpContext context, long bytes)
    {
        if (context.Features.Get<RateLimitLease>() is not null)
        {
            return;
        }

        using var patience = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted);
        patience.CancelAfter(LongestWait);
        try
        {
            var lease = await kilobytes.AcquireAsync(KilobytesOf(bytes), patience.Token);
            context.Response.RegisterForDispose(lease);
            context.Features.Set(lease.IsAcquired ? lease : throw Busy());
        }
        catch (OperationCanceledException) when (!context.RequestAborted.IsCancellationRequested)
        {
            throw Busy();
        }
    }

    public void Dispose() => kilobytes.Dispose();

    private static int KilobytesOf(long bytes) => (int)(bytes / 1024) + 1;

    private static RefusalException Busy() => new(
        StatusCodes.Status429TooManyRequests,
        $"Too many large documents are being read: the service holds {InHand} times Limits:BodyBytes at once.");
}
