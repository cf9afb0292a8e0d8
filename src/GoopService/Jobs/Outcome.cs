using System.Text.Json;
using Goop.Documents;
using Goop.Results;

namespace GoopService.Jobs;

/// <summary>A job's result, serialized once: these bytes are stored, and copied into every reply.</summary>
internal sealed record Outcome(SolveStatus Status, byte[] Json)
{
    public static Outcome Of<TResult>(SolveStatus status, TResult result) =>
        new(status, JsonSerializer.SerializeToUtf8Bytes(result, GoopJson.Options));
}
