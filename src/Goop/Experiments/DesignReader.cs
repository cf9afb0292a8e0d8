using Goop.Documents;
using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Documents.Sections;
using Goop.Games;

namespace Goop.Experiments;

/// <summary>Reads the instances of a study: <c>instances</c>, <c>seed</c>, and <c>vary</c> or <c>cases</c>.</summary>
/// <param name="game">Null when it has a fault; names cannot be checked then, but all else still is.</param>
/// <param name="limits">Bounds the number of instances.</param>
internal sealed class DesignReader(Game? game, GameLimits limits)
{
    private readonly Dictionary<string, Factor> factors =
        game is null ? [] : Factor.AllOf(game).ToDictionary(factor => factor.Name);

    public Design Read(Fields fields)
    {
        var count = fields["instances"]?.CountUpTo(nameof(limits.Instances), limits.Instances, "instances");
        var seed = fields["seed"]?.Integer() ?? 0;
        var (vary, cases) = (fields["vary"], fields.AsWritten("cases"));
        if (cases is null || (cases.IsEmpty && vary is not null))
        {
            if (vary is not null)
            {
                fields.Required("instances", "Say how many instances to draw from 'vary'.");
            }

            return Checked(new RandomDesign(count ?? 1, vary is null ? [] : [.. ReadRanges(vary)], seed), vary);
        }

        vary?.Fail("A study has either 'vary' or 'cases', not both.");
        if (cases.Count == 0)
        {
            cases.Fail("'cases' is empty. List one or more, or leave it out.");
        }
        else if (count is not null && count != cases.Count)
        {
            fields["instances"]!.Fail($"'cases' lists {cases.Count} instances, not {count}. Leave 'instances' out.");
        }

        var fits = cases.IsWithin(nameof(limits.Instances), limits.Instances, cases.Count, "instances");
        return Checked(new ListedDesign(fits ? [.. cases.Items().Select(ReadCase)] : []), cases);
    }

    private IEnumerable<(Factor, Interval)> ReadRanges(Node vary)
    {
        foreach (var (name, entry) in vary.Entries("an object of names and ranges, such as {\"car.px\": [0, 1]}"))
        {
            var factor = Find(name, entry);
            if (ReadRange(entry) is { } range && factor is not null)
            {
                yield return (factor, range);
            }
        }
    }

    private static Interval? ReadRange(Node node)
    {
        if (node.Count != 2)
        {
            node.Fail("A range is a list of two numbers: [low, high].");
        }
        else if (node.Numbers() is [var low, var high])
        {
            if (low <= high && double.IsFinite(high - low))
            {
                return new(low, high);
            }

            node.Fail(low > high ? $"The range is reversed: write [{high}, {low}]." : "The range is too wide.");
        }

        return null;
    }

    private Dictionary<Factor, double> ReadCase(Node node)
    {
        var values = new Dictionary<Factor, double>();
        foreach (var (name, entry) in node.Entries("an object of names and numbers, such as {\"car.px\": 1}"))
        {
            var factor = Find(name, entry);
            if (entry.Number() is { } value && factor is not null)
            {
                values.Add(factor, value);
            }
        }

        return values;
    }

    private Factor? Find(string name, Node entry)
    {
        if (!factors.TryGetValue(name, out var factor) && game is not null)
        {
            entry.Fail(game.Parameters.Any(parameter => parameter.Name == name)
                ? $"'{name}' has a number for each step and cannot be varied. Vary a factor or an offset instead."
                : $"{Spelling.Quote(name)} is neither a parameter nor a player's initial state."
                    + Spelling.Hint(name, factors.Keys));
        }

        return factor;
    }

    // The game was checked with its own parameters, and another sign can turn a max the wrong way up.
    private Design Checked(Design design, Node? source)
    {
        var varied = design.Ranges.Where(entry => entry.Factor.Player is null)
            .ToDictionary(entry => entry.Factor.Index, entry => entry.Range);
        if (game is null || varied.Count == 0)
        {
            return design;
        }

        var ranges = game.Parameters.Select((parameter, i) => varied.GetValueOrDefault(i, Timeline.RangeOf(parameter)));
        var exactness = new Timeline(game.Horizon, plans: 1).ExactnessFor(ranges, game.TimeStep);
        foreach (var (place, formula, pressure) in FormulasOf(game))
        {
            if (exactness.Check(formula, pressure) is { } flaw)
            {
                var names = formula.Parts().OfType<Formula.Parameter>().Select(parameter => parameter.Index)
                    .Distinct().Where(varied.ContainsKey).Select(index => $"'{game.Parameters[index].Name}'");
                source?.Fail($"With these values of {string.Join(", ", names)}, {place} is not valid. {flaw.Message}");
            }
        }

        return design;
    }

    private static IEnumerable<(string Place, Formula Formula, Pressure Pressure)> FormulasOf(Game game) =>
    [
        .. from constraint in game.Players.SelectMany(player => player.Constraints).Concat(game.SharedConstraints)
           let pressure = constraint.IsEquality ? Pressure.Exact : Pressure.Up
           select ($"the constraint '{constraint.Name}'", constraint.Term.Formula, pressure),
        .. from player in game.Players
           from preference in player.Preferences
           from term in preference.Terms
           let pressure = preference.IsMaximized ? Pressure.Up : Pressure.Down
           select ($"the preference '{preference.Name}' of '{player.Name}'", term.Formula, pressure),
        .. from player in game.Players
           from rule in player.Dynamics.Rules
           select ($"the model of '{player.Name}'", rule, Pressure.Exact),
    ];
}
