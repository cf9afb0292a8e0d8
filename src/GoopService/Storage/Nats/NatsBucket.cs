using NATS.Client.JetStream;
using NATS.Client.KeyValueStore;

namespace GoopService.Storage.Nats;

/// <summary>A key-value bucket of JSON records, written by compare-and-set.</summary>
internal sealed class NatsBucket(INatsKVStore bucket, INatsJSStream stream)
{
    /// <summary>The revision of a key that does not exist.</summary>
    public const ulong Absent = 0;

    private const ulong ScanLanes = 16;

    public async Task<Revised<T>?> GetAsync<T>(string key) => await stream.LastAsync(SubjectOf(key)) is { } message
        ? new(StoredJson.Read<T>(message.Data.Span), message.Seq)
        : null;

    /// <summary>False when the key is no longer at that revision.</summary>
    public async Task<bool> TryWriteAsync<T>(string key, T value, ulong revision)
    {
        var written = await bucket.TryUpdateAsync(key, StoredJson.Write(value), revision);
        return written.Success || (written.Error is NatsKVWrongLastRevisionException ? false : throw written.Error);
    }

    public async Task PutAsync<T>(string key, T value) => await bucket.PutAsync(key, StoredJson.Write(value));

    /// <summary>Unlike the bucket's own delete, this leaves no marker behind.</summary>
    public async Task RemoveAsync(string key) => await stream.PurgeAsync(new() { Filter = SubjectOf(key) });

    /// <summary>
    /// Visits, several at a time, the keys that match a pattern and were written after a revision. Returns the
    /// revision to go on from.
    /// </summary>
    public async Task<ulong> ScanAsync<T>(string pattern, ulong after, Func<T, Task> visit)
    {
        // A key that is written during a pass moves beyond its end, so a second pass picks such keys up.
        return await PassAsync(pattern, await PassAsync(pattern, after, visit), visit);
    }

    private async Task<ulong> PassAsync<T>(string pattern, ulong after, Func<T, Task> visit)
    {
        var last = (await stream.LastAsync(SubjectOf(">")))?.Seq ?? after;
        var width = (last - Math.Min(after, last) + ScanLanes - 1) / ScanLanes;
        await Task.WhenAll(Enumerable.Range(0, (int)ScanLanes).Select(async lane =>
        {
            var start = after + (ulong)lane * width;
            await foreach (var message in stream.BetweenAsync(SubjectOf(pattern), start + 1, start + width))
            {
                await visit(StoredJson.Read<T>(message.Data.Span));
            }
        }));
        return last;
    }

    private string SubjectOf(string key) => $"$KV.{bucket.Bucket}.{key}";
}

internal sealed record Revised<T>(T Value, ulong Revision);
