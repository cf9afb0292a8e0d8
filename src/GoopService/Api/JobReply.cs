using System.Buffers;
using System.Text.Json;
using Goop.Documents;
using GoopService.Jobs;

namespace GoopService.Api;

/// <summary>A job as JSON. Its result goes from the stored bytes to the connection, with no copy in between.</summary>
internal sealed class JobReply(JobRecord job, byte[]? result, int status) : IResult
{
    private readonly byte[] view = JsonSerializer.SerializeToUtf8Bytes(JobView.Of(job), GoopJson.Options);

    private static ReadOnlySpan<byte> ResultField => ",\"result\":"u8;

    private int Length => view.Length + (result is null ? 0 : ResultField.Length + result.Length);

    public byte[] ToArray() => result is null ? view : [.. view.AsSpan(..^1), .. ResultField, .. result, (byte)'}'];

    public async Task ExecuteAsync(HttpContext httpContext)
    {
        var response = httpContext.Response;
        response.StatusCode = status;
        response.ContentType = JobReplies.ContentType;
        response.ContentLength = Length;

        // Until the headers are written, the server would gather the body in a buffer of its own.
        await response.StartAsync();
        var output = response.BodyWriter;
        output.Write(view.AsSpan(..^1));
        if (result is not null)
        {
            output.Write(ResultField);
            output.Write(result);
        }

        output.Write("}"u8);
        await output.FlushAsync();
    }
}
