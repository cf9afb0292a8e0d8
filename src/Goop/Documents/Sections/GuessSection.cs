using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads a player's <c>guess</c>.</summary>
internal sealed class GuessSection(DecisionNames decisions, FormulaReader reader)
{
    public static readonly string[] LineFieldNames = ["to"];

    public Dictionary<string, double[]> Values { get; } = [];

    /// <summary>Where the straight lines end.</summary>
    public Dictionary<string, double> Ends { get; } = [];

    public void Read(Node node)
    {
        var entries = node.EntriesFor([.. decisions.Arrays.Keys, .. decisions.Singles.Keys], "decision of this player");

        // Whole arrays come first, so that a guess for one entry overrides them.
        foreach (var (name, entry) in entries.Where(entry => !entry.Value.IsNull)
            .OrderBy(entry => !decisions.Arrays.ContainsKey(entry.Key)))
        {
            if (decisions.Arrays.TryGetValue(name, out var layout))
            {
                foreach (var (single, value) in SpreadOver(layout, name, entry, reader))
                {
                    Values[single] = [value];
                }
            }
            else
            {
                ReadOne(name, entry, decisions.Singles[name].Kind);
            }
        }
    }

    /// <summary>A number for each entry of an array, from one number or from a list, flat or row by row.</summary>
    public static IEnumerable<(string Name, double Value)> SpreadOver(
        ArrayLayout layout, string name, Node node, FormulaReader reader)
    {
        List<double> numbers = [.. node.Leaves().Select(leaf => reader.ReadConstant(leaf) ?? 0)];
        if (numbers.Count != 1 && numbers.Count != layout.Length)
        {
            node.Fail(
                $"The list has {numbers.Count} numbers. Give one number, or {layout.Length}: one for each entry.");
            return [];
        }

        return layout.Names(name).Select((single, i) => (single, numbers[numbers.Count == 1 ? 0 : i]));
    }

    private void ReadOne(string name, Node entry, DecisionKind kind)
    {
        if (kind == DecisionKind.Variable)
        {
            Values[name] = [reader.ReadConstant(entry) ?? 0];
        }
        else if (entry.IsObject)
        {
            var end = Fields.Of(entry, "a straight line", LineFieldNames)!.Required("to", "Say where the line ends.");
            Ends[name] = end is null ? 0 : reader.ReadConstant(end) ?? 0;
        }
        else if (kind == DecisionKind.State && entry.Count == reader.Timeline.Horizon + 1)
        {
            // As a result gives it, with the initial state first.
            Values[name] = reader.ReadConstants(entry)?[1..] ?? [];
        }
        else
        {
            Values[name] = reader.Timeline.ReadSeries(entry, slides: false, reader) ?? [];
        }
    }
}
