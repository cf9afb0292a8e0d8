using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>Reads <c>constraints</c>, <c>sharedConstraints</c> and <c>minDistance</c>.</summary>
internal static class ConstraintSection
{
    public static readonly string[] FieldNames = ["name", "require", "at"];

    public static List<Constraint> Read(Node? list, FormulaReader reader) =>
        [.. list?.Items().SelectMany(item => ReadOne(item, reader)) ?? []];

    /// <summary>One constraint for each pair of players that have <c>px</c> and <c>py</c>.</summary>
    public static List<Constraint> ReadMinDistance(Node? node, FormulaReader reader)
    {
        if (node?.Number(value => value is >= 0 and < 1e150, "a distance of 0 or more") is not (> 0 and var distance))
        {
            return [];
        }

        var players = reader.Scope.Symbols.Players;
        var movers = players.Where(player => HasPosition(player.Value)).ToList();
        if (movers.Count == 0 && players.Count > 1 && !players.Values.Any(player => player.IsIncomplete))
        {
            node.Fail("No player has both 'px' and 'py', so this would keep nobody apart. "
                + "For other names, write the distance in 'sharedConstraints'.");
        }

        return
        [
            .. from first in movers.Index()
               from second in movers.Skip(first.Index + 1)
               let margin = Clearance(first.Item.Value, second.Value, distance)
               select new Constraint($"minDistance {first.Item.Key} {second.Key}", reader.TermOf(margin, null), false),
        ];
    }

    private static IEnumerable<Constraint> ReadOne(Node node, FormulaReader reader)
    {
        var fields = node.IsObject ? Fields.Of(node, "a constraint", FieldNames) : null;
        var name = fields?["name"]?.Label();
        var steps = reader.Timeline.ReadSteps(fields?.AsWritten("at"));
        var required = fields is null ? node : fields.Required("require", "Give a relation or a list of relations.");
        var relations = required is null ? [] : reader.ReadRelations(required);
        foreach (var relation in relations)
        {
            var text = Spelling.Shorten(relation.Text, Names.LongestLabel);
            var label = name is null ? text : relations.Count == 1 ? name : $"{name}: {text}";
            yield return new(label, reader.TermOf(relation.Margin, steps), relation.IsEquality);
        }
    }

    private static bool HasPosition(PlayerSymbols player) =>
        player.Decisions.ContainsKey("px") && player.Decisions.ContainsKey("py");

    private static Formula.Sum Clearance(PlayerSymbols first, PlayerSymbols second, double distance)
    {
        Formula Square(string axis) => new Formula.Power(
            Formulas.Difference(first.Decisions[axis], second.Decisions[axis]), new Formula.Number(2));

        return new([Square("px"), Square("py"), new Formula.Number(-distance * distance)]);
    }
}
