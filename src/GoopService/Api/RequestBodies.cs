using System.Buffers;
using System.IO.Compression;
using GoopService.Hosting;
using GoopService.Jobs;
using Microsoft.Extensions.Options;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace GoopService.Api;

/// <summary>Reads a body whatever its <c>Content-Type</c>, inflates it, and never holds more than the limit.</summary>
internal sealed class RequestBodies(IOptions<ServiceLimits> limits, LargeBodies large)
{
    private const int ChunkBytes = 16 * 1024;

    private static ReadOnlySpan<byte> GzipSignature => [0x1f, 0x8b];

    private int Limit => limits.Value.BodyBytes;

    public async Task<byte[]> ReadAsync(HttpRequest request)
    {
        var encoding = request.Headers.ContentEncoding.ToString().Trim().ToLowerInvariant();
        if (encoding is not ("" or "identity" or "gzip" or "x-gzip"))
        {
            throw new RefusalException(Status415UnsupportedMediaType, "The only Content-Encoding taken is gzip.");
        }

        if (request.ContentLength > Limit)
        {
            throw TooLarge($"The body has {request.ContentLength} bytes");
        }

        var body = await ReadToEndAsync(request.Body, "The body has", request);
        RefuseMistakesOfCurl(body);

        // The signature decides, since people post a .gz file without the header, and no JSON starts this way.
        if (!body.AsSpan().StartsWith(GzipSignature))
        {
            return body;
        }

        try
        {
            await using var inflated = new GZipStream(new MemoryStream(body), CompressionMode.Decompress);
            return await ReadToEndAsync(inflated, "The body inflates to", request);
        }
        catch (InvalidDataException)
        {
            throw new RefusalException(Status400BadRequest, "The body starts as gzip, but is damaged or cut short.");
        }
    }

    private static void RefuseMistakesOfCurl(ReadOnlySpan<byte> body)
    {
        var isForm = body.StartsWith("--"u8) && body is not [_, _, (byte)'-', <= (byte)' ', ..];
        var isPath = body.EndsWith(".json"u8) || body.EndsWith(".yaml"u8) || body.EndsWith(".yml"u8);
        if (isForm || (isPath && !body.ContainsAny("{\n"u8)))
        {
            throw new RefusalException(
                Status400BadRequest,
                $"The body is {(isForm ? "a form" : "the name of a file")}. Send the document itself, as with "
                + "curl --data-binary @game.json.");
        }
    }

    private async Task<byte[]> ReadToEndAsync(Stream source, string subject, HttpRequest request)
    {
        using var chunk = MemoryPool<byte>.Shared.Rent(ChunkBytes);
        using var whole = new MemoryStream();
        while (await source.ReadAsync(chunk.Memory, request.HttpContext.RequestAborted) is > 0 and var count)
        {
            if (whole.Length + count > Limit)
            {
                throw TooLarge($"{subject} at least {whole.Length + count} bytes");
            }

            if (whole.Length + count > WorkReader.LargeBytes)
            {
                var isAsSent = source == request.Body && !whole.GetBuffer().AsSpan().StartsWith(GzipSignature);
                await large.EnterAsync(request.HttpContext, (isAsSent ? request.ContentLength : null) ?? Limit);
            }

            whole.Write(chunk.Memory.Span[..count]);
        }

        return whole.ToArray();
    }

    private RefusalException TooLarge(string size) =>
        new(Status413PayloadTooLarge, $"{size}, and Limits:BodyBytes is {Limit}.");
}
