using GoopService.Hosting;
using GoopService.Jobs;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.KeyValueStore;

namespace GoopService.Storage.Nats;

/// <summary>
/// The number of the storage format, and the way up from format 1. That kept its records in the bucket
/// <c>PREFIX-jobs</c>, which now holds only the number. The bucket takes no value of over one byte, so a node of format
/// 1 that is still running can accept and change nothing.
/// </summary>
internal sealed class NatsFormat(INatsJSContext jetStream, NatsSettings settings)
{
    public const int Version = 2;

    private string Bucket => $"{settings.Prefix}-jobs";

    private string Stream => $"KV_{Bucket}";

    /// <summary>The stored number, or null if there is none. Refuses one that is newer.</summary>
    public async Task<int?> ReadAsync()
    {
        var bucket = await jetStream.FindStreamAsync(Stream);
        var stored = bucket is null ? null : await bucket.LastAsync(SubjectOf("format"));
        int? version = stored is null ? null : StoredJson.Read<int>(stored.Data.Span);
        return version is not > Version
            ? version
            : throw new StoreRefusedException(
                $"The jobs in NATS were written by a newer version (storage format {version}; this one knows up to "
                + $"{Version}). Upgrade the service, or set Goop:Nats:Prefix to another name.");
    }

    public async Task WriteAsync()
    {
        if (await jetStream.FindStreamAsync(Stream) is null)
        {
            await new NatsKVContext(jetStream).CreateStoreAsync(
                new NatsKVConfig(Bucket) { NumberOfReplicas = settings.Replicas, MaxValueSize = 1 });
        }

        NatsWriter.SequenceOf(await jetStream.PublishAsync(SubjectOf("format"), StoredJson.Write(Version)));
    }

    /// <summary>Stops the writes of format 1, and drops its queue, whose tickets follow from the records.</summary>
    public async Task CloseFormat1Async()
    {
        var bucket = await jetStream.GetStreamAsync(Stream);
        await bucket.UpdateAsync(bucket.Info.Config with { MaxMsgSize = 1 });
        if (await jetStream.FindStreamAsync($"{settings.Prefix}-work") is
            { Info.Config.Retention: StreamConfigRetention.Workqueue } queue)
        {
            await queue.DeleteAsync();
        }
    }

    /// <summary>
    /// Copies the records in the order of their writing, which a sweep relies on. The old bucket goes only at the end,
    /// so any node can do this again, or at the same time.
    /// </summary>
    public async Task MoveFormat1Async(NatsLayout nats)
    {
        var bucket = await jetStream.GetStreamAsync(Stream);
        await foreach (var message in bucket.BetweenAsync(SubjectOf("*.*"), 1))
        {
            var key = message.Subject[SubjectOf("").Length..];
            var entry = await nats.Records.CreateAsync(key, StoredJson.Read<NatsEntry>(message.Data.Span));
            foreach (var ticket in key == NatsEntry.JobKey(entry.Job.Id) ? entry.Job.Tickets() : [])
            {
                await nats.Tickets.AddAsync(ticket);
            }
        }

        if (await ReadAsync() == 1)
        {
            await bucket.DeleteAsync();
        }
    }

    private string SubjectOf(string key) => $"$KV.{Bucket}.{key}";
}
