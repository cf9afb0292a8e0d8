using GoopService.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.KeyValueStore;
using NATS.Client.ObjectStore;

namespace GoopService.Storage.Nats;

/// <summary>The streams and buckets that hold a cluster's jobs. Their names are part of the storage format.</summary>
internal sealed record NatsLayout(
    NatsConnection Connection,
    string Prefix,
    NatsBucket Records,
    NatsPayloads Payloads,
    INatsJSStream Tickets,
    INatsJSConsumer Workers,
    INatsJSContext JetStream)
{
    public const int Version = 1;

    private const string VersionKey = "format";
    private const int MostWorkers = 100_000;
    private const int StreamNotFound = 10059;

    /// <summary>Creates what is missing. A stream that exists keeps its settings, which operators may tune.</summary>
    public static async Task<NatsLayout> OpenAsync(NatsConnection connection, NatsSettings settings)
    {
        var (prefix, replicas) = (settings.Prefix, settings.Replicas);
        var jetStream = new NatsJSContext(connection);

        var buckets = new NatsKVContext(jetStream);
        var bucket = await GetOrCreateAsync(
            () => buckets.GetStoreAsync($"{prefix}-jobs"),
            () => buckets.CreateStoreAsync(new NatsKVConfig($"{prefix}-jobs") { NumberOfReplicas = replicas }));
        var records = new NatsBucket(bucket, await jetStream.GetStreamAsync($"KV_{bucket.Bucket}"));
        await RefuseIfNewerAsync(records);

        var stores = new NatsObjContext(jetStream);
        var objects = await GetOrCreateAsync(
            () => stores.GetObjectStoreAsync($"{prefix}-large"),
            () => stores.CreateObjectStoreAsync(new NatsObjConfig($"{prefix}-large") { NumberOfReplicas = replicas }));
        var data = await OpenStreamAsync("data", StreamConfigRetention.Limits);
        var tickets = await OpenStreamAsync("work", StreamConfigRetention.Workqueue);

        // There is no MaxDeliver: a job's record counts its interruptions, and a worker then fails it.
        var workers = await tickets.CreateOrUpdateConsumerAsync(new("workers")
        {
            AckPolicy = ConsumerConfigAckPolicy.Explicit,
            AckWait = settings.ClaimTimeout,
            MaxAckPending = MostWorkers,
            MaxWaiting = MostWorkers,
        });
        return new(connection, prefix, records, new(jetStream, data, objects, prefix), tickets, workers, jetStream);

        Task<INatsJSStream> OpenStreamAsync(string name, StreamConfigRetention retention) => GetOrCreateAsync(
            () => jetStream.GetStreamAsync($"{prefix}-{name}"),
            () => jetStream.CreateStreamAsync(new($"{prefix}-{name}", [$"{prefix}.{name}.>"])
            {
                Retention = retention,
                NumReplicas = replicas,
                Discard = StreamConfigDiscard.New,
                DuplicateWindow = TimeSpan.FromMinutes(2),
            }));
    }

    private static async Task<T> GetOrCreateAsync<T>(Func<ValueTask<T>> get, Func<ValueTask<T>> create)
    {
        try
        {
            return await get();
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == StreamNotFound)
        {
            return await create();
        }
    }

    private static async Task RefuseIfNewerAsync(NatsBucket records)
    {
        var stored = await records.GetAsync<int>(VersionKey);
        if (stored is null)
        {
            await records.TryWriteAsync(VersionKey, Version, NatsBucket.Absent);
        }
        else if (stored.Value > Version)
        {
            throw new StoreRefusedException(
                $"The jobs in NATS were written by a newer version (storage format {stored.Value}; this one knows up "
                + $"to {Version}). Upgrade the service, or set Goop:Nats:Prefix to another name.");
        }
    }
}
