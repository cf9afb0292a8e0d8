using System.Security.Cryptography;

namespace GoopService.Jobs;

/// <summary>Job ids: 32 hexadecimal digits that sort by time of submission, so that an id is also a cursor.</summary>
internal static class JobId
{
    private const int Length = 32;
    private const int TimeDigits = 14;

    private static readonly Lock Gate = new();
    private static long lastMicrosecond;

    public static string New(DateTimeOffset now)
    {
        long microsecond;
        lock (Gate)
        {
            lastMicrosecond = Math.Max(lastMicrosecond + 1, (long)(now - DateTimeOffset.UnixEpoch).TotalMicroseconds);
            microsecond = lastMicrosecond;
        }

        return $"{microsecond:x14}{RandomNumberGenerator.GetHexString(Length - TimeDigits, lowercase: true)}";
    }

    /// <summary>Ids become parts of NATS subjects, so nothing else may reach a store.</summary>
    public static bool IsValid(string text) => text.Length == Length && text.All(char.IsAsciiHexDigitLower);
}
