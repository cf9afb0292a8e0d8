using Goop.Documents.Expressions;
using Goop.Documents.Json;

namespace Goop.Documents.Sections;

/// <summary>The rules for names that a user gives.</summary>
internal static class Names
{
    /// <summary>Labels are repeated throughout a result, so a very long one is cut to this.</summary>
    public const int LongestLabel = 200;

    private const int LongestIdentifier = 100;

    /// <summary>Whether an expression could mention this name; if not, the fault is recorded at the node.</summary>
    public static bool CheckIdentifier(string name, Node node)
    {
        var isValid = name.Length <= LongestIdentifier && Lexer.IsName(name);
        if (!isValid)
        {
            node.Fail($"{Spelling.Quote(name)} cannot be a name. Use up to {LongestIdentifier} letters, digits and "
                + "'_', and do not start with a digit.");
        }

        return isValid;
    }

    public static string? Identifier(this Node node) =>
        node.Text("a name")?.Trim() is { } name && CheckIdentifier(name, node) ? name : null;

    /// <summary>A list of names, which may be left out; null when one of them is wrong.</summary>
    public static List<string>? Identifiers(this Node? list)
    {
        var names = list?.Items().Select(Identifier).OfType<string>().ToList() ?? [];
        return names.Count == (list?.Count ?? 0) ? names : null;
    }

    /// <summary>The free-text name of a constraint or a preference; null when blank.</summary>
    public static string? Label(this Node node) =>
        node.Text()?.Trim() is { Length: > 0 } text ? Spelling.Shorten(text, LongestLabel) : null;

    /// <summary>
    /// The entries of an object whose keys must be among <paramref name="known"/>. A key in another letter case is
    /// taken where only one name fits it.
    /// </summary>
    public static Dictionary<string, Node> EntriesFor(this Node node, IReadOnlyCollection<string> known, string what)
    {
        var exact = known.ToHashSet();
        var similar = exact.ToLookup(name => name, StringComparer.OrdinalIgnoreCase);
        var entries = new Dictionary<string, Node>();
        foreach (var (written, value) in node.Entries($"an object whose keys each name a {what}"))
        {
            var key = written.Contains('[') ? written.Replace(" ", "") : written;
            var name = exact.Contains(key) ? key : similar[key].Count() == 1 ? similar[key].First() : null;
            if (name is null)
            {
                value.Fail($"{Spelling.Quote(key)} is not a {what}.{Spelling.Hint(key, known)}");
            }
            else if (!entries.TryAdd(name, value))
            {
                value.Fail($"The key '{name}' is repeated, here spelt '{key}'. Keep one.");
            }
        }

        return entries;
    }

    /// <summary>One entry for each state, in order; those that are left out are a fault.</summary>
    public static List<Node> EntryForEachState(this Node node, IReadOnlyList<string> states)
    {
        var entries = node.EntriesFor(states, "state of this player");
        var missing = states.Where(state => !entries.ContainsKey(state)).ToList();
        if (missing.Count > 0 && node.IsObject)
        {
            node.Fail($"Every state must be given. Missing: {Spelling.Shorten(string.Join(", ", missing), 200)}.");
        }

        return [.. states.Where(entries.ContainsKey).Select(state => entries[state])];
    }
}
