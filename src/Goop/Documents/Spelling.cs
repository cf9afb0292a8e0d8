namespace Goop.Documents;

/// <summary>Compares words as people mean them, and words the hints of error messages.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;
    private const int MostListed = 16;

    // Keeps a hint cheap in a document that declares a huge number of names.
    private const int MostCompared = 2_000;

    /// <summary>The same for <c>initialState</c>, <c>InitialState</c> and <c>initial_state</c>.</summary>
    public static string Fold(string word) => word.AsSpan().ContainsAnyExceptInRange('a', 'z')
        ? string.Concat(word.Where(letter => letter is not ('_' or '-') && !char.IsWhiteSpace(letter)))
            .ToLowerInvariant()
        : word;

    /// <summary>The user's text in quotes, cut short where it is long.</summary>
    public static string Quote(string text) => $"'{Shorten(text, LongestQuote)}'";

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsLowSurrogate(text[length]) ? length - 1 : length)] + "…";

    /// <summary>A sentence, with a space before it, that offers the nearest known word or else lists them.</summary>
    public static string Hint(string word, IEnumerable<string> known)
    {
        var candidates = known.Distinct().Take(MostCompared).ToList();
        if (Nearest(word, candidates) is { } nearest)
        {
            return $" Did you mean '{nearest}'?";
        }

        var more = candidates.Count > MostListed ? ", …" : ".";
        return candidates.Count == 0 ? "" : $" Known here: {string.Join(", ", candidates.Take(MostListed))}{more}";
    }

    private static string? Nearest(string word, List<string> candidates)
    {
        var folded = Fold(word);
        var allowed = Math.Clamp((folded.Length + 1) / 3, folded.Length > 1 ? 1 : 0, 4);
        return candidates
            .Select(candidate => (Word: candidate, Folded: Fold(candidate)))
            .Where(candidate => Math.Abs(candidate.Folded.Length - folded.Length) <= allowed)
            .Select(candidate => (candidate.Word, Edits: Edits(folded, candidate.Folded)))
            .Where(candidate => candidate.Edits <= allowed)
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();
    }

    // Insertions, deletions, replacements and swaps of neighbours (the optimal string alignment distance).
    private static int Edits(string from, string to)
    {
        var beforePrevious = new int[to.Length + 1];
        var previous = Enumerable.Range(0, to.Length + 1).ToArray();
        var current = new int[to.Length + 1];
        for (var i = 1; i <= from.Length; i++)
        {
            current[0] = i;
            for (var j = 1; j <= to.Length; j++)
            {
                var replaced = previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1);
                current[j] = Math.Min(replaced, Math.Min(previous[j], current[j - 1]) + 1);
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    current[j] = Math.Min(current[j], beforePrevious[j - 2] + 1);
                }
            }

            (beforePrevious, previous, current) = (previous, current, beforePrevious);
        }

        return previous[to.Length];
    }
}
