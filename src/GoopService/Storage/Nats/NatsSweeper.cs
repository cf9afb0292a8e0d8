using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// Removes expired jobs, and tidies up after nodes that died between two writes. Every node offers to; the one that
/// moves the <c>sweep</c> key on does it.
/// </summary>
internal sealed class NatsSweeper(IWorkQueue queue, TimeSpan interval, TimeProvider clock)
{
    private const string TurnKey = "sweep";

    /// <summary>A submit that is older than this and still incomplete has been abandoned.</summary>
    private static readonly TimeSpan Abandoned = TimeSpan.FromMinutes(1);

    public async Task<int> SweepAsync(NatsLayout nats, DateTimeOffset finishedBefore, CancellationToken cancellation)
    {
        if (!await TakeTurnAsync(nats, finishedBefore))
        {
            return 0;
        }

        var removed = 0;
        var abandonedBefore = clock.GetUtcNow() - Abandoned;
        await ScanAsync(NatsEntry.JobKey("*"), async job =>
        {
            if (job.FinishedAt < finishedBefore)
            {
                await nats.RemoveAsync(job);
                Interlocked.Increment(ref removed);
            }
            else if (job is { IsFinished: false, Begun: 0 } && job.SubmittedAt < abandonedBefore)
            {
                await queue.AddAsync(new(job.Id));
            }
        });
        await ScanAsync(NatsEntry.IdempotencyKey("*"), async job =>
        {
            if (job.SubmittedAt < abandonedBefore && await nats.FindAsync(job.Id) is null)
            {
                await nats.RemoveAsync(job);
            }
        });
        await RemoveStrayPayloadsAsync(nats, abandonedBefore);
        return removed;

        Task ScanAsync(string pattern, Func<JobRecord, Task> visit) =>
            nats.Records.ScanAsync<NatsEntry>(pattern, after: 0, entry =>
            {
                cancellation.ThrowIfCancellationRequested();
                return visit(entry.Job);
            });
    }

    // Payloads without a job reach the head of their stream once all before them have expired.
    private static async Task RemoveStrayPayloadsAsync(NatsLayout nats, DateTimeOffset abandonedBefore)
    {
        while (await nats.Payloads.OldestAsync() is var (job, written)
            && written < abandonedBefore
            && await nats.FindAsync(job) is null)
        {
            await nats.Payloads.RemoveAsync(job);
        }
    }

    private async Task<bool> TakeTurnAsync(NatsLayout nats, DateTimeOffset finishedBefore)
    {
        var last = await nats.Records.GetAsync<DateTimeOffset>(TurnKey);
        return (last is null || (finishedBefore - last.Value).Duration() >= interval / 2)
            && await nats.Records.TryWriteAsync(TurnKey, finishedBefore, last?.Revision ?? NatsBucket.Absent);
    }
}
