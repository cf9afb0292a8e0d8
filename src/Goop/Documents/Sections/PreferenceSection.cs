using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads a player's <c>preferences</c>.</summary>
internal static class PreferenceSection
{
    public static readonly string[] FieldNames = ["name", "at", "minimize", "maximize", "satisfy", "tolerance"];
    public static readonly string[] TermFieldNames = ["term", "at"];

    private static readonly string[] Goals = ["minimize", "maximize", "satisfy"];

    public static List<Preference> Read(Node? list, FormulaReader reader)
    {
        var limit = reader.Limits.Preferences;
        return list is not null && list.IsWithin(nameof(GameLimits.Preferences), limit, list.Count, "preferences")
            ? [.. list.Items().Select((item, index) => ReadOne(item, index + 1, reader)).OfType<Preference>()]
            : [];
    }

    private static Preference? ReadOne(Node node, int rank, FormulaReader reader)
    {
        if (Fields.Of(node, "a preference, such as {\"minimize\": \"x^2\"}", FieldNames) is not { } fields)
        {
            return null;
        }

        var name = fields["name"]?.Label() ?? $"preference {rank}";
        var steps = reader.Timeline.ReadSteps(fields.AsWritten("at"));
        var goals = Goals.Where(goal => fields[goal] is not null).ToList();
        if (goals.Count != 1)
        {
            var found = goals.Count == 0 ? "none" : string.Join(" and ", goals);
            node.Fail($"A preference has exactly one of 'minimize', 'maximize' and 'satisfy'. This has {found}.");
        }

        List<Term> terms =
        [
            .. ReadTerms(fields["minimize"], Pressure.Down, steps, reader),
            .. ReadTerms(fields["maximize"], Pressure.Up, steps, reader),
            .. ReadViolations(fields["satisfy"], steps, reader),
        ];
        return new(name, terms, IsMaximized: fields["maximize"] is not null)
        {
            Tolerance = fields["tolerance"]?.NotNegative() ?? 0,
        };
    }

    private static IEnumerable<Term> ReadViolations(Node? list, IReadOnlyList<int>? steps, FormulaReader reader) =>
        list is null ? [] : reader.ReadRelations(list).Select(relation => reader.TermOf(relation.Violation, steps));

    private static IEnumerable<Term> ReadTerms(
        Node? list, Pressure pressure, IReadOnlyList<int>? steps, FormulaReader reader)
    {
        foreach (var item in list?.Items() ?? [])
        {
            var fields = item.IsObject ? Fields.Of(item, "a term", TermFieldNames) : null;
            var ownSteps = reader.Timeline.ReadSteps(fields?.AsWritten("at"));
            var expression = fields is null ? item : fields.Required("term", "Give an expression.");
            if (expression is not null && reader.ReadExpression(expression, pressure) is { } formula)
            {
                yield return reader.TermOf(formula, ownSteps ?? steps);
            }
        }
    }
}
