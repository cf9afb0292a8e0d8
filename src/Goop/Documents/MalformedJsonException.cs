namespace Goop.Documents;

/// <summary>The bytes are neither JSON nor YAML.</summary>
/// <param name="reason">What is wrong, as a sentence.</param>
/// <param name="line">The line of the fault, from 1.</param>
/// <param name="column">The character within that line, from 1.</param>
public sealed class MalformedJsonException(string reason, int line, int column)
    : Exception($"Line {line}, column {column}: {reason}")
{
    /// <summary>The line of the fault, from 1.</summary>
    public int Line { get; } = line;

    /// <summary>The character within that line, from 1.</summary>
    public int Column { get; } = column;

    /// <summary>A fault that stands just after the given start of the document.</summary>
    internal static MalformedJsonException After(ReadOnlySpan<char> start, string reason) =>
        new(reason, start.Count('\n') + 1, start.Length - start.LastIndexOf('\n'));
}
