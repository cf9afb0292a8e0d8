using System.Text.Json.Serialization;
using GoopService.Jobs;

namespace GoopService.Storage.Nats;

/// <summary>
/// A job's value among the records: its record, and the sequence numbers of its request and result among the payloads.
/// A result counts only once the entry points to it, so a worker that lost the job can add one but never replace one.
/// </summary>
internal sealed record NatsEntry(JobRecord Job, ulong Request, ulong? Result = null)
{
    /// <summary>
    /// The job is gone. The mark stays for some minutes, since a server that crashes can forget that it has just
    /// dropped a record's earlier versions. It also lets a sweep finish the removal if the node dies.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsRemoved { get; init; }

    public static string JobKey(string id) => $"job.{id}";

    /// <summary>This key holds the entry as first submitted, from which any node can finish adding the job.</summary>
    public static string IdempotencyKey(string digest) => $"key.{digest}";
}

internal static class NatsEntries
{
    public static async Task<NatsEntry?> FindAsync(this NatsLayout nats, string id) =>
        await nats.Records.GetAsync<NatsEntry>(NatsEntry.JobKey(id)) is { Value: { IsRemoved: false } entry }
            ? entry
            : null;

    /// <summary>Removes all that is left of a job.</summary>
    public static async Task RemoveAsync(this NatsLayout nats, JobRecord job)
    {
        await nats.RemovePartsAsync(job);
        await nats.Records.RemoveAsync(NatsEntry.JobKey(job.Id));
    }

    /// <summary>Removes all of a job but the mark that says so. In a store with no room for that, all of it.</summary>
    public static async Task RemovePartsAsync(this NatsLayout nats, JobRecord job)
    {
        // The key goes first, or a repeated submit could bring the job back without its request.
        await nats.RemoveKeyAsync(job);
        if (!await TryMarkRemovedAsync(nats, job.Id))
        {
            await nats.Records.RemoveAsync(NatsEntry.JobKey(job.Id));
        }

        await NatsWatch.SignalAsync(nats, job.Id, isEnd: true);
        await nats.Payloads.RemoveAsync(job.Id);
    }

    /// <summary>Frees the job's idempotency key, unless a later job has it by now.</summary>
    public static async Task RemoveKeyAsync(this NatsLayout nats, JobRecord job)
    {
        if (job.Idempotency is { Key: var digest }
            && (await nats.Records.GetAsync<NatsEntry>(NatsEntry.IdempotencyKey(digest)))?.Value.Job.Id == job.Id)
        {
            await nats.Records.RemoveAsync(NatsEntry.IdempotencyKey(digest));
        }
    }

    private static async Task<bool> TryMarkRemovedAsync(NatsLayout nats, string id)
    {
        try
        {
            var key = NatsEntry.JobKey(id);
            var isMarked = false;
            while (!isMarked && await nats.Records.GetAsync<NatsEntry>(key) is { Value.IsRemoved: false } current)
            {
                var mark = current.Value with { Job = current.Value.Job with { Name = null }, IsRemoved = true };
                isMarked = await nats.Records.TryWriteAsync(key, mark, current);
            }

            return true;
        }
        catch (StoreFullException)
        {
            return false;
        }
    }
}
