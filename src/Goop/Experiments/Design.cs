using Goop.Documents;
using Goop.Documents.Expressions;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace Goop.Experiments;

/// <summary>Which instances a study has.</summary>
/// <param name="Count">How many.</param>
/// <param name="Ranges">Each factor that changes, with all the values that it can take.</param>
internal abstract record Design(int Count, IReadOnlyList<(Factor Factor, Interval Range)> Ranges)
{
    /// <summary>A value for each of the <see cref="Ranges"/>. It depends on nothing but the index.</summary>
    public abstract (Factor Factor, double Value)[] ValuesAt(int index);
}

/// <summary>Each instance draws every factor uniformly from its range.</summary>
internal sealed record RandomDesign(int Count, IReadOnlyList<(Factor Factor, Interval Range)> Ranges, int Seed)
    : Design(Count, Ranges)
{
    public override (Factor Factor, double Value)[] ValuesAt(int index)
    {
        // Drawing in the order of the names makes the order of a JSON object's keys irrelevant.
        var random = new MersenneTwister(Seeds.Mix(Seed, index), threadSafe: false);
        var drawn = Ranges.OrderBy(entry => entry.Factor.Name, StringComparer.Ordinal).ToDictionary(
            entry => entry.Factor,
            entry => ContinuousUniform.Sample(random, entry.Range.Low, entry.Range.High));
        return [.. Ranges.Select(entry => (entry.Factor, drawn[entry.Factor]))];
    }
}

/// <summary>The instances are listed. A factor that a case leaves out keeps the game's value.</summary>
internal sealed record ListedDesign(IReadOnlyList<Dictionary<Factor, double>> Cases)
    : Design(Cases.Count, RangesOf(Cases))
{
    public override (Factor Factor, double Value)[] ValuesAt(int index) =>
        [.. Ranges.Select(entry => (entry.Factor, Cases[index].GetValueOrDefault(entry.Factor, entry.Factor.Default)))];

    private static (Factor, Interval)[] RangesOf(IReadOnlyList<Dictionary<Factor, double>> cases) =>
    [
        .. from entry in cases.SelectMany(listed => listed)
           group entry.Value by entry.Key into values
           let taken = values.Count() < cases.Count ? values.Append(values.Key.Default) : values
           select (values.Key, Interval.Around([.. taken])),
    ];
}
