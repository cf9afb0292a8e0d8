using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace GoopService.Storage.Nats;

/// <summary>
/// JSON records under <c>PREFIX.records.KEY</c>, written by compare-and-set. It is a plain stream, since a key-value
/// bucket lets a key go only by a purge.
/// </summary>
/// <remarks>
/// With replicas, NATS 2.9 compares before it replicates, so two rival writes can both be stored. Each version
/// therefore names the message that it expects to follow, and counts only if it does. Having the server refuse the
/// second, by a message id, is no cure: a replica miscounts refused messages when it recovers from a crash.
/// </remarks>
internal sealed class NatsRecords(NatsWriter writer, INatsJSStream stream, string prefix)
{
    private const int WrongLastSequence = 10071;
    private const int RivalInFlight = 10164;

    private bool IsReplicated { get; } = stream.Info.Config.NumReplicas > 1;

    /// <summary>The versions to keep of a key. With replicas, more than there can be lost writes in a row.</summary>
    public static int HistoryFor(int replicas) => replicas > 1 ? 256 : 1;

    public async Task<Revised<T>?> GetAsync<T>(string key)
    {
        var subject = SubjectOf(key);
        if (await stream.LastAsync(subject) is not { } message)
        {
            return null;
        }

        var last = Read<T>(message);
        var counts = await FirstAfterAsync(subject, last.Follows, message.Seq) == message.Seq;
        return counts ? Revised(last, message) : await ReplayAsync<T>(subject, last.Source);
    }

    /// <summary>False when the key has changed since <paramref name="current"/> was read; null is for absent.</summary>
    public async Task<bool> TryWriteAsync<T>(string key, T value, Revised<T>? current)
    {
        var subject = SubjectOf(key);
        var version = new Version<T>(value, current?.Last ?? 0, current?.Source ?? 0);

        // Absence is the one condition that the server tests after it has replicated.
        var condition = IsReplicated && current is null
            ? null
            : new NatsJSPubOpts { ExpectedLastSubjectSequence = version.Follows };
        try
        {
            var written = await writer.AppendAsync(subject, StoredJson.Write(version), condition);
            return await FirstAfterAsync(subject, version.Follows, written) is { } first && first <= written
                ? first == written
                : throw new StoreUnavailableException("NATS cannot tell whether a write has counted.");
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode is WrongLastSequence or RivalInFlight)
        {
            return false;
        }
    }

    /// <summary>Returns what the key holds afterwards: this value, or the one that was there first.</summary>
    public async Task<T> CreateAsync<T>(string key, T value)
    {
        while (!await TryWriteAsync(key, value, null))
        {
            if (await GetAsync<T>(key) is { } first)
            {
                return first.Value;
            }
        }

        return value;
    }

    /// <summary>Proves that the stream takes a write.</summary>
    public async Task ProbeAsync() =>
        await stream.RemoveAsync(await writer.AppendAsync(SubjectOf("probe"), "{}"u8.ToArray()));

    /// <summary>The version that counts goes last, so that no other is ever taken for it.</summary>
    public async Task RemoveAsync(string key)
    {
        var subject = SubjectOf(key);

        // Each message is tried once, so that one which the server will not let go cannot hold up the caller for ever.
        var tried = new HashSet<ulong>();
        while (await GetAsync<object>(key) is { Source: var counting } && !tried.Contains(counting))
        {
            var all = IsReplicated ? await stream.BetweenAsync(subject, 1).ToListAsync() : [];
            var others = all.Select(message => message.Seq).Except([counting, .. tried]).ToList();
            tried.UnionWith(others.DefaultIfEmpty(counting));
            await (others.Count > 0 ? stream.RemoveAsync(others) : stream.RemoveAsync(counting, erase: true));
        }
    }

    /// <summary>The sequence number of the latest write to any key.</summary>
    public async Task<ulong> EndAsync()
    {
        await stream.RefreshAsync();
        return (ulong)stream.Info.State.LastSeq;
    }

    /// <summary>
    /// The stored versions of the keys that match a pattern, in the order of their writing. Some may be old, or have
    /// lost to a rival, so each only says which key is worth reading.
    /// </summary>
    public IAsyncEnumerable<Revised<T>> VersionsAsync<T>(string pattern, ulong after, ulong last = ulong.MaxValue) =>
        stream.BetweenAsync(SubjectOf(pattern), after + 1, last).Select(each => Revised(Read<T>(each), each));

    private static Version<T> Read<T>(StoredMessage message) => StoredJson.Read<Version<T>>(message.Data.Span);

    private static Revised<T> Revised<T>(Version<T> version, StoredMessage message) =>
        new(version.Value, message.Seq, message.Seq, message.Time);

    /// <summary>The subject's first message after another, given one that is known to come after it.</summary>
    private async Task<ulong?> FirstAfterAsync(string subject, ulong earlier, ulong known) =>
        !IsReplicated || known == earlier + 1 ? known : (await stream.FirstAsync(subject, earlier + 1))?.Seq;

    /// <summary>Goes from a version that counted to the end, and finds the last that counts.</summary>
    private async Task<Revised<T>?> ReplayAsync<T>(string subject, ulong from)
    {
        Revised<T>? current = null;
        await foreach (var message in stream.BetweenAsync(subject, Math.Max(1, from)))
        {
            var version = Read<T>(message);
            current = current is null || version.Follows == current.Last
                ? Revised(version, message)
                : current with { Last = message.Seq };
        }

        return current;
    }

    private string SubjectOf(string key) => $"{prefix}.records.{key}";

    private sealed record Version<T>(T Value, ulong Follows, ulong Source);
}

/// <summary>A key's value, with the sequence numbers of the key's last message and of the one that holds it.</summary>
internal sealed record Revised<T>(T Value, ulong Last, ulong Source, DateTimeOffset Written);
