using System.Diagnostics;
using NATS.Client.JetStream;

namespace GoopService.Storage.Nats;

/// <summary>
/// A megabyte of filler in a stream of its own, since a server does not tell its clients how much room it has. It is
/// freed when a write finds none, so that accepted jobs can end. No job is accepted until it is back.
/// </summary>
internal sealed class NatsReserve(INatsJSContext jetStream, INatsJSStream filler, INatsJSStream data, string prefix)
{
    private const int Blocks = 64;
    private const int SpareBlocks = 16;

    private static readonly byte[] Block = new byte[16 * 1024];
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenRefills = TimeSpan.FromSeconds(30);

    private readonly Lock gate = new();
    private Task<bool>? look;
    private long lookedAt;
    private Task release = Task.CompletedTask;
    private (long At, long DataBytes)? failedRefill;

    /// <summary>Throws <see cref="StoreFullException"/> unless the reserve is in place, or can be put back.</summary>
    public async Task RequireAsync()
    {
        Task<bool> current;
        lock (gate)
        {
            var isStale = look is { IsCompleted: true }
                && (look is not { IsCompletedSuccessfully: true, Result: true }
                    || Stopwatch.GetElapsedTime(lookedAt) > BetweenLooks);
            if (look is null || isStale)
            {
                (look, lookedAt) = (Task.Run(IsInPlaceAsync), Stopwatch.GetTimestamp());
            }

            current = look;
        }

        if (!await current)
        {
            throw new StoreFullException("NATS is full, but for the room that accepted jobs need.");
        }
    }

    public Task ReleaseAsync()
    {
        lock (gate)
        {
            lookedAt = 0;
            return release = release.IsCompleted ? Task.Run(() => filler.RemoveAllAsync(SubjectOf("*"))) : release;
        }
    }

    private async Task<bool> IsInPlaceAsync()
    {
        await filler.RefreshAsync();
        if (filler.Info.State.Messages >= Blocks)
        {
            return true;
        }

        // A refill that fails fills the servers for a moment, so the next waits for jobs to go, or for a while.
        await data.RefreshAsync();
        var dataBytes = data.Info.State.Bytes;
        if (failedRefill is var (at, bytes) && dataBytes >= bytes && Stopwatch.GetElapsedTime(at) < BetweenRefills)
        {
            return false;
        }

        failedRefill = await TryRefillAsync() ? null : (Stopwatch.GetTimestamp(), dataBytes);
        return failedRefill is null;
    }

    /// <summary>The spare blocks prove that there is room for new jobs beside the reserve.</summary>
    private async Task<bool> TryRefillAsync()
    {
        var written = new List<ulong>();
        try
        {
            while (written.Count < Blocks + SpareBlocks)
            {
                written.Add(NatsWriter.SequenceOf(await jetStream.PublishAsync(SubjectOf($"{written.Count}"), Block)));
            }
        }
        catch (StoreFullException)
        {
            await ReleaseAsync();
            return false;
        }

        await filler.RemoveAsync(written.Skip(Blocks));
        return true;
    }

    private string SubjectOf(string block) => $"{prefix}.reserve.{block}";
}
