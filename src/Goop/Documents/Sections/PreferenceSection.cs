using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads a player's <c>preferences</c>.</summary>
internal static class PreferenceSection
{
    public static readonly string[] FieldNames = ["name", "at", .. Goals, "tolerance"];
    public static readonly string[] TermFieldNames = ["term", "at"];

    private static string[] Goals => ["minimize", "maximize", "satisfy", "minimise", "maximise"];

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
        var steps = reader.ReadSteps(fields.AsWritten("at"));
        var goals = Goals.Where(goal => fields[goal] is not null).ToList();
        if (goals.Count != 1)
        {
            var found = goals.Count == 0 ? "none" : string.Join(" and ", goals);
            node.Fail($"A preference has exactly one of 'minimize', 'maximize' and 'satisfy'. This has {found}.");
        }

        var maximized = fields["maximize"] ?? fields["maximise"];
        List<Term> terms =
        [
            .. ReadTerms(fields["minimize"] ?? fields["minimise"], Pressure.Down, steps, reader),
            .. ReadTerms(maximized, Pressure.Up, steps, reader),
            .. ReadViolations(fields["satisfy"], steps, reader),
        ];
        return new(name, terms, IsMaximized: maximized is not null)
        {
            Tolerance = fields["tolerance"]?.NotNegative() ?? 0,
        };
    }

    private static IEnumerable<Term> ReadViolations(Node? list, IReadOnlyList<int>? steps, FormulaReader reader) =>
        list is null ? [] : reader.ReadRelations(list).SelectMany(relation => Violations(relation, steps, reader));

    private static IEnumerable<Term> Violations(Relation relation, IReadOnlyList<int>? steps, FormulaReader reader)
    {
        if (relation.Swept.Count == 0)
        {
            return [reader.TermOf(relation.Violation, steps)];
        }

        var moves = steps is null ? reader.Timeline.All : Timeline.Moves(steps);
        Term[] terms = [new(relation.SweptViolation, moves), new(relation.Violation, [.. steps?.Except(moves) ?? []])];
        return terms.Where(term => term.Steps.Count > 0);
    }

    private static IEnumerable<Term> ReadTerms(
        Node? list, Pressure pressure, IReadOnlyList<int>? steps, FormulaReader reader)
    {
        foreach (var item in list?.Items() ?? [])
        {
            var fields = item.IsObject ? Fields.Of(item, "a term", TermFieldNames) : null;
            var ownSteps = reader.ReadSteps(fields?.AsWritten("at"));
            var expression = fields is null ? item : fields.Required("term", "Give an expression.");
            foreach (var formula in expression is null ? [] : reader.ReadTerms(expression, pressure))
            {
                yield return reader.TermOf(formula, ownSteps ?? steps);
            }
        }
    }
}
