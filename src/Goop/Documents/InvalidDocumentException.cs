namespace Goop.Documents;

/// <summary>The document is JSON, but not a valid game, simulation or study.</summary>
/// <param name="errors">Every fault, keyed by path.</param>
public sealed class InvalidDocumentException(IReadOnlyDictionary<string, string[]> errors)
    : Exception(string.Join('\n', errors.SelectMany(entry => entry.Value.Select(text => $"{entry.Key}: {text}"))))
{
    /// <summary>
    /// Every fault, keyed by a path such as <c>players[0].preferences[1].minimize</c>; <c>$</c> is the whole
    /// document. A fault within an expression starts with <c>Column N:</c>, counted from 1.
    /// </summary>
    public IReadOnlyDictionary<string, string[]> Errors { get; } = errors;
}
