using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// A job's value in the bucket: its record, and the sequence numbers of its request and result among the payloads. A
/// result counts only once the entry points to it, so a worker that lost the job can add one but never replace one.
/// </summary>
internal sealed record NatsEntry(JobRecord Job, ulong Request, ulong? Result = null)
{
    public static string JobKey(string id) => $"job.{id}";

    /// <summary>This key holds the entry as first submitted, from which any node can finish adding the job.</summary>
    public static string IdempotencyKey(string digest) => $"key.{digest}";
}

internal static class NatsEntries
{
    public static async Task<NatsEntry?> FindAsync(this NatsLayout nats, string id) =>
        (await nats.Records.GetAsync<NatsEntry>(NatsEntry.JobKey(id)))?.Value;

    /// <summary>The key goes first, or a repeated submit could bring the job back without its request.</summary>
    public static async Task RemoveAsync(this NatsLayout nats, JobRecord job)
    {
        if (job.Idempotency is { } idempotency)
        {
            await nats.Records.RemoveAsync(NatsEntry.IdempotencyKey(idempotency.Key));
        }

        await nats.Records.RemoveAsync(NatsEntry.JobKey(job.Id));
        await NatsWatch.SignalAsync(nats, job.Id, isEnd: true);
        await nats.Payloads.RemoveAsync(job.Id);
    }
}
