using Goop.Documents;
using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Experiments;

/// <summary>Reads the instances of a study: <c>instances</c>, <c>seed</c>, and <c>vary</c> or <c>cases</c>.</summary>
/// <param name="game">Null when it has a fault; names cannot be checked then, but all else still is.</param>
/// <param name="limits">Bounds the number of instances.</param>
internal sealed class DesignReader(Game? game, GameLimits limits)
{
    private readonly Factors? factors = game is null ? null : new(game);
    private double numbersRead;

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

            return Checked(new RandomDesign(count ?? 1, vary is null ? [] : ReadRanges(vary), seed), vary);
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

    /// <summary>Ranges as <c>vary</c> has them, for another kind of request.</summary>
    public IReadOnlyList<(Factor Factor, Interval Range)> ReadCheckedRanges(Node ranges) =>
        Checked(new RandomDesign(1, ReadRanges(ranges), 0), ranges).Ranges;

    private List<(Factor, Interval)> ReadRanges(Node vary)
    {
        var ranges = new OrderedDictionary<Factor, Interval>();
        foreach (var (name, entry) in vary.Entries("an object of names and ranges, such as {\"car.px\": [0, 1]}"))
        {
            var found = factors?.Find(name, entry) ?? [];
            if (entry.Count != 2)
            {
                entry.Fail("A range is a list of two numbers: [low, high]."
                    + (found.Count > 1 ? " For a series, each of the two may be a list." : ""));
            }
            else if (entry.Items().Select(end => ReadValues(end, found.Count)).ToList() is [{ } lows, { } highs])
            {
                var valid = found.Zip(lows, highs).TakeWhile(each => IsRange(entry, each.Second, each.Third));
                foreach (var (factor, low, high) in valid)
                {
                    ranges[factor] = new(low, high);
                }
            }
        }

        return [.. ranges.Select(range => (range.Key, range.Value))];
    }

    private static bool IsRange(Node node, double low, double high)
    {
        var isRange = low <= high && double.IsFinite(high - low);
        if (!isRange)
        {
            node.Fail(low > high ? $"The range is reversed: write [{high}, {low}]." : "The range is too wide.");
        }

        return isRange;
    }

    private Dictionary<Factor, double> ReadCase(Node node)
    {
        var values = new Dictionary<Factor, double>();
        foreach (var (name, entry) in node.Entries("an object of names and numbers, such as {\"car.px\": 1}"))
        {
            var found = factors?.Find(name, entry) ?? [];
            foreach (var (factor, value) in found.Zip(ReadValues(entry, found.Count) ?? []))
            {
                values[factor] = value;
            }
        }

        return values;
    }

    /// <summary>A number for each of some factors, from one number or from a list; null after a fault.</summary>
    private double[]? ReadValues(Node node, int count)
    {
        if ((numbersRead += count) > ResultBudget.Most(limits))
        {
            ResultBudget.Check(node, numbersRead, limits);
            throw node.Stop("Reading stopped at that limit.");
        }

        double[] numbers = [.. node.Leaves().Select(leaf => leaf.Number() ?? double.NaN)];
        if (count > 0 && numbers.Length != 1 && numbers.Length != count)
        {
            node.Fail($"The list has {numbers.Length} numbers. " + (count > 1
                ? $"Give one number, or {count}."
                : "Give one number: to vary a whole series, make it a list in the game too."));
            return null;
        }

        return numbers.Any(double.IsNaN) ? null : numbers is [var only] ? [.. Enumerable.Repeat(only, count)] : numbers;
    }

    private Design Checked(Design design, Node? source)
    {
        var varied = design.Ranges.Where(entry => entry.Factor.Player is null)
            .ToDictionary(entry => (entry.Factor.Index, entry.Factor.Position), entry => entry.Range);
        if (game is null || varied.Count == 0)
        {
            return design;
        }

        foreach (var fault in ParameterCheck.Faults(game, varied))
        {
            source?.Fail(fault);
        }

        return design;
    }
}
