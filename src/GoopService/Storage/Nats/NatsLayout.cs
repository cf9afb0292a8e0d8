using GoopService.Hosting;
using NATS.Client.Core;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace GoopService.Storage.Nats;

/// <summary>The streams that hold a cluster's jobs. Their names are part of the storage format.</summary>
internal sealed record NatsLayout(
    NatsConnection Connection,
    string Prefix,
    NatsRecords Records,
    NatsPayloads Payloads,
    NatsTickets Tickets,
    NatsReserve Reserve)
{
    /// <summary>A record is one message, and this holds the largest.</summary>
    private const int LeastMaxPayload = 32 * 1024;

    /// <summary>Creates what is missing, and brings an older format up to date.</summary>
    public static async Task<NatsLayout> OpenAsync(
        NatsConnection connection, NatsSettings settings, IEnumerable<string> owners)
    {
        if (connection.ServerInfo is { MaxPayload: < LeastMaxPayload and var maxPayload })
        {
            throw new StoreRefusedException(
                $"The NATS server's max_payload is {maxPayload} bytes. Set it to {LeastMaxPayload} or more.");
        }

        var jetStream = new NatsJSContext(connection);
        var format = new NatsFormat(jetStream, settings);
        var version = await format.ReadAsync();
        if (version == 1)
        {
            await format.CloseFormat1Async();
        }

        var layout = await OpenStreamsAsync(connection, jetStream, settings);
        await layout.Tickets.OpenAsync(owners);
        if (version == 1)
        {
            await format.MoveFormat1Async(layout);
        }

        if (version != NatsFormat.Version)
        {
            await format.WriteAsync();
        }

        return layout;
    }

    private static async Task<NatsLayout> OpenStreamsAsync(
        NatsConnection connection, NatsJSContext jetStream, NatsSettings settings)
    {
        var prefix = settings.Prefix;
        var data = await jetStream.OpenStreamAsync(Config("data", settings.Replicas, perSubject: -1));

        // The settings count only at first, and an upgrade must not leave the records with fewer copies than before.
        var replicas = data.Info.Config.NumReplicas;
        var records = await jetStream.OpenStreamAsync(Config("records", replicas, NatsRecords.HistoryFor(replicas)));
        var work = await jetStream.OpenStreamAsync(Config("work", replicas, perSubject: 1));
        var filler = await jetStream.OpenStreamAsync(Config("reserve", replicas, perSubject: 1));
        if (records.Info.Config is var config && config.MaxMsgsPerSubject < NatsRecords.HistoryFor(config.NumReplicas))
        {
            await records.UpdateAsync(config with { MaxMsgsPerSubject = NatsRecords.HistoryFor(config.NumReplicas) });
        }

        var reserve = new NatsReserve(jetStream, filler, data, prefix);
        var writer = new NatsWriter(jetStream, reserve);
        return new(
            connection,
            prefix,
            new(writer, records, prefix),
            new(writer, data, await Format1Objects.OpenAsync(jetStream, prefix), prefix),
            new(writer, work, settings),
            reserve);

        StreamConfig Config(string name, int copies, int perSubject) => new($"{prefix}-{name}", [$"{prefix}.{name}.>"])
        {
            NumReplicas = copies,
            Discard = StreamConfigDiscard.New,
            MaxMsgsPerSubject = perSubject,
        };
    }
}
