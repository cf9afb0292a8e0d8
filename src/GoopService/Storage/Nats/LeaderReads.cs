using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace GoopService.Storage.Nats;

/// <summary>
/// Reads single messages from a stream's leader. A key-value get may be answered by a replica that is behind, and a
/// job must not be missing on one node just after another accepted it.
/// </summary>
internal static class LeaderReads
{
    private const int NoMessageFound = 10037;

    public static Task<StoredMessage?> AtAsync(this INatsJSStream stream, ulong sequence) =>
        stream.FindAsync(new() { Seq = sequence });

    public static Task<StoredMessage?> LastAsync(this INatsJSStream stream, string subject) =>
        stream.FindAsync(new() { LastBySubj = subject });

    public static Task<StoredMessage?> FirstAsync(this INatsJSStream stream, string subject, ulong from = 1) =>
        stream.FindAsync(new() { Seq = from, NextBySubj = subject });

    /// <summary>The messages on a subject, which may hold wildcards, between two sequence numbers inclusive.</summary>
    public static async IAsyncEnumerable<StoredMessage> BetweenAsync(
        this INatsJSStream stream, string subject, ulong first, ulong last = ulong.MaxValue)
    {
        while (first <= last && await stream.FirstAsync(subject, first) is { } message && message.Seq <= last)
        {
            yield return message;
            first = message.Seq + 1;
        }
    }

    private static async Task<StoredMessage?> FindAsync(this INatsJSStream stream, StreamMsgGetRequest request)
    {
        try
        {
            return (await stream.GetAsync(request)).Message;
        }
        catch (NatsJSApiException error) when (error.Error.ErrCode == NoMessageFound)
        {
            return null;
        }
    }
}
