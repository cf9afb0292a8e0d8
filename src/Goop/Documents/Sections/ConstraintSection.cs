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
    public static List<Constraint> KeepApart(Node node, double distance, FormulaReader reader)
    {
        var symbols = reader.Scope.Symbols;
        var players = symbols.Players.Values;
        var movers = players.Select(player => (Symbols: player, At: Measures.PositionOf(player, symbols)))
            .Where(mover => mover.At is not null)
            .ToList();
        if (movers.Count == 0 && players.Count > 1 && !players.Any(player => player.IsIncomplete))
        {
            node.Fail("No player has both 'px' and 'py', so this would keep nobody apart. "
                + "For other names, write the distance in 'sharedConstraints'.");
        }

        if (movers.Count > 1 && movers.Find(mover => mover.Symbols.Duration is not null).Symbols is { } timed)
        {
            node.Fail($"'{timed.Name}' has a 'duration', so its steps are not at the times of the others' steps.");
        }

        if (movers.Count > 1 && movers.Exists(mover => mover.At!.Any(axis => axis.Has(Traits.Kink))))
        {
            node.Fail("A 'px' or 'py' that is defined with abs, max or min cannot be kept at a distance exactly.");
        }

        return
        [
            .. from first in movers.Index()
               from second in movers.Skip(first.Index + 1)
               let name = $"minDistance {first.Item.Symbols.Name} {second.Symbols.Name}"
               let apart = Clearance(first.Item.At!, second.At!, distance, reader)
               let pair = new Separation(first.Item.Symbols.Index, second.Symbols.Index, distance)
               from constraint in ConstraintsOf(apart, name, steps: null, reader)
               select constraint with { Separation = pair, MinDistance = constraint.Name == name ? distance : 0 },
        ];
    }

    private static IEnumerable<Constraint> ReadOne(Node node, FormulaReader reader)
    {
        var fields = node.IsObject ? Fields.Of(node, "a constraint", FieldNames) : null;
        var name = fields?["name"]?.Label();
        var steps = reader.ReadSteps(fields?.AsWritten("at"));
        var required = fields is null ? node : fields.Required("require", "Give a relation or a list of relations.");
        var relations = required is null ? [] : reader.ReadRelations(required);
        return relations.SelectMany(relation =>
        {
            var text = Spelling.Shorten(relation.Text, Names.LongestLabel) + relation.Instance;
            var label = name is null ? text : relations.Count == 1 ? name : $"{name}: {text}";
            return ConstraintsOf(relation, label, steps, reader);
        });
    }

    private static IEnumerable<Constraint> ConstraintsOf(
        Relation relation, string name, IReadOnlyList<int>? steps, FormulaReader reader)
    {
        yield return new(name, reader.TermOf(relation.Margin, steps), relation.IsEquality);
        var moves = steps is null || relation.Swept.Count == 0 ? null : Timeline.Moves(steps);
        foreach (var (index, margin) in relation.Swept.Index().Where(_ => moves is not []))
        {
            var part = relation.Swept.Count > 1 ? $" ({index + 1})" : "";
            yield return new($"{name}, between steps{part}", reader.TermOf(margin, moves), IsEquality: false);
        }
    }

    private static Relation Clearance(Formula[] first, Formula[] second, double distance, FormulaReader reader)
    {
        var swept = Measures.Between(first, second, MeasureKind.Swept);
        var squares = new Formula.Sum(
            [Formulas.Square(swept.X), Formulas.Square(swept.Y), new Formula.Number(-distance * distance)]);
        return new("", squares, IsEquality: false)
        {
            Swept = reader.BetweenSteps && swept.Has(Traits.Stepwise)
                ? [Formulas.Difference(swept, new Formula.Number(distance))]
                : [],
        };
    }
}
