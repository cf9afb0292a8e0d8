using System.Text;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;
using NATS.Client.ObjectStore;

namespace GoopService.Storage.Nats;

/// <summary>
/// All that a job holds beside its record, in one stream under <c>PREFIX.data.JOB.PART</c>. A message is a label, a
/// line feed and the bytes. Bytes too large for a message go to the object store, and their name follows the label.
/// </summary>
internal sealed class NatsPayloads(
    INatsJSContext jetStream, INatsJSStream stream, INatsObjStore objects, string prefix)
{
    public const string Request = "request";
    public const string Result = "result";
    public const string Events = "events";

    private const string Objects = "objects";
    private const int MostInlineBytes = 256 * 1024;

    private static readonly TimeSpan TransferTime = TimeSpan.FromMinutes(1);

    /// <summary>Returns the sequence number.</summary>
    public async Task<ulong> AppendAsync(string job, string part, Payload payload) =>
        SequenceOf(await jetStream.PublishAsync(SubjectOf(job, part), await PackAsync(job, payload)));

    /// <summary>Sends them in order without waiting in between. Returns the last sequence number.</summary>
    public async Task<ulong> AppendAllAsync(string job, string part, IEnumerable<Payload> payloads)
    {
        var acknowledgements = new List<Task<ulong>>();
        foreach (var payload in payloads)
        {
            var sent = await jetStream.PublishConcurrentAsync(SubjectOf(job, part), await PackAsync(job, payload));
            acknowledgements.Add(AwaitAsync(sent));
        }

        return (await Task.WhenAll(acknowledgements)).Max();

        static async Task<ulong> AwaitAsync(NatsJSPublishConcurrentFuture sent)
        {
            await using (sent)
            {
                return SequenceOf(await sent.GetResponseAsync());
            }
        }
    }

    public async Task<byte[]?> ReadAsync(ulong sequence) =>
        await stream.AtAsync(sequence) is { } message ? (await UnpackAsync(message))?.Bytes : null;

    public async IAsyncEnumerable<Payload> ReadAllAsync(string job, string part, ulong first, ulong last)
    {
        await foreach (var message in stream.BetweenAsync(SubjectOf(job, part), first, last))
        {
            if (await UnpackAsync(message) is { } payload)
            {
                yield return payload;
            }
        }
    }

    public async Task RemoveAsync(string job)
    {
        if (await stream.LastAsync(SubjectOf(job, Objects)) is { } last)
        {
            await foreach (var note in ReadAllAsync(job, Objects, 1, last.Seq))
            {
                await OrNullAsync(async cancellation =>
                {
                    await objects.DeleteAsync(note.Label, cancellation);
                    return [];
                });
            }
        }

        await stream.PurgeAsync(new() { Filter = SubjectOf(job, "*") });
    }

    /// <summary>The job of the stream's first message, and when that was written.</summary>
    public async Task<(string Job, DateTimeOffset Written)?> OldestAsync() =>
        await stream.BetweenAsync(SubjectOf("*", "*"), 1).FirstOrDefaultAsync() is { } message
            ? (message.Subject.Split('.')[^2], message.Time)
            : null;

    private static ulong SequenceOf(PubAckResponse acknowledgement) =>
        acknowledgement.Error is { } error ? throw new NatsJSApiException(error) : acknowledgement.Seq;

    private static async Task<byte[]?> OrNullAsync(Func<CancellationToken, Task<byte[]>> transfer)
    {
        using var timeout = new CancellationTokenSource(TransferTime);
        try
        {
            return await transfer(timeout.Token);
        }
        catch (NatsObjNotFoundException)
        {
            return null;
        }
    }

    private async Task<byte[]> PackAsync(string job, Payload payload)
    {
        if (payload.Bytes.Length <= MostInlineBytes)
        {
            return [.. Encoding.UTF8.GetBytes($"{payload.Label}\n"), .. payload.Bytes];
        }

        // Noted first, so that no object exists which the job's removal would miss.
        var name = $"{job}-{Guid.NewGuid():N}";
        await AppendAsync(job, Objects, new(name, []));
        using var timeout = new CancellationTokenSource(TransferTime);
        await objects.PutAsync(name, payload.Bytes, timeout.Token);
        return Encoding.UTF8.GetBytes($"{payload.Label} {name}\n");
    }

    private async Task<Payload?> UnpackAsync(StoredMessage message)
    {
        var lineEnd = message.Data.Span.IndexOf((byte)'\n');
        var words = Encoding.UTF8.GetString(message.Data.Span[..lineEnd]).Split(' ');
        var bytes = words is [_, var name]
            ? await OrNullAsync(cancellation => objects.GetBytesAsync(name, cancellation).AsTask())
            : message.Data[(lineEnd + 1)..].ToArray();
        return bytes is null ? null : new(words[0], bytes, message.Seq);
    }

    private string SubjectOf(string job, string part) => $"{prefix}.data.{job}.{part}";
}

/// <summary>The label is one word: an event's type, or an object's name.</summary>
internal sealed record Payload(string Label, byte[] Bytes, ulong Sequence = 0);
