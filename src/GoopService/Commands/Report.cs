using Goop.Results;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary>A finished job in each form that a command gives: as the service's result, as lines and as CSV.</summary>
internal sealed record Report(
    SolveStatus Status, string Message, object Result, IEnumerable<string> Summary, Func<byte[]> Csv)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The status and its message, which often starts with the same word.</summary>
    public string Headline => Message.StartsWith($"{Status}: ", StringComparison.Ordinal)
        ? Format.Word(Status) + Message[Message.IndexOf(':')..]
        : $"{Format.Word(Status)}: {Message}";
}
