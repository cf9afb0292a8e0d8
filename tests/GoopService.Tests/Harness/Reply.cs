using System.Net;
using System.Text;
using System.Text.Json.Nodes;

namespace GoopService.Tests.Harness;

/// <summary>A whole HTTP reply.</summary>
internal sealed record Reply(HttpStatusCode Status, IReadOnlyDictionary<string, string> Headers, byte[] Body)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonNode Json => JsonNode.Parse(Body)!;

    public static async Task<Reply> OfAsync(HttpResponseMessage response) => new(
        response.StatusCode,
        response.Headers.Concat(response.Content.Headers).ToDictionary(
            header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase),
        await response.Content.ReadAsByteArrayAsync());

    /// <summary>Fails with the body, which says why, unless the status is one of these.</summary>
    public Reply Expect(params HttpStatusCode[] statuses) => statuses.Contains(Status)
        ? this
        : throw new InvalidOperationException($"Expected {string.Join(" or ", statuses)}, not {Status}: {Text}");
}

/// <summary>One server-sent event.</summary>
internal sealed record SentEvent(long Number, string Type, string Data)
{
    public JsonNode Json => JsonNode.Parse(Data)!;
}
