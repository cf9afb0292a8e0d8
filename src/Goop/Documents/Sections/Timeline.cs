using Goop.Documents.Expressions;
using Goop.Documents.Json;
using Goop.Games;

namespace Goop.Documents.Sections;

/// <summary>A game's steps, and the reading of all that is counted in them.</summary>
/// <param name="horizon">0 when the game has none; null when the document's is wrong, which is already a fault.</param>
/// <param name="plans">1, or the steps of a simulation; null when those are wrong.</param>
internal sealed class Timeline(int? horizon, int? plans)
{
    public static IReadOnlyList<int> Once { get; } = [0];

    public int Horizon { get; } = horizon ?? 0;

    public IReadOnlyList<int> All { get; } = [.. Enumerable.Range(1, horizon ?? 0)];

    /// <summary>The steps that an <c>at</c> names; null when there is none.</summary>
    public IReadOnlyList<int>? ReadSteps(Node? at)
    {
        if (at is null)
        {
            return null;
        }

        if (at.IsEmpty)
        {
            at.Fail("'at' is empty, so this would apply at no step. Give \"all\", \"final\" or step numbers.");
            return All;
        }

        if (at.Single.ValueKind == System.Text.Json.JsonValueKind.String && at.Text()!.Any(char.IsLetter))
        {
            return at.Choice("value", ["all", "final"]) == "final" ? [Horizon] : All;
        }

        if (horizon == 0)
        {
            at.Fail("Step numbers need a game with a 'horizon'.");
            return All;
        }

        var steps = new List<int>();
        var seen = new HashSet<int>();
        foreach (var item in at.Items())
        {
            if (item.Integer(1, horizon ?? int.MaxValue) is not { } step)
            {
                continue;
            }

            steps.Add(step);
            if (!seen.Add(step))
            {
                item.Fail($"Step {step} is repeated.");
            }
        }

        return steps;
    }

    /// <summary>One number, or one for each step.</summary>
    public double[]? ReadSeries(Node node, bool slides)
    {
        var count = node.Count;
        var slidingCount = (long)Horizon + plans - 1;
        var maySlide = slides && plans > 1;
        var fits = count == 1 || count == Horizon || (maySlide && count >= slidingCount);
        if ((fits && count > 0) || horizon is null || plans is null)
        {
            return node.Numbers();
        }

        var sliding = maySlide ? $", or at least {slidingCount} (horizon + steps - 1) to slide along" : "";
        node.Fail(horizon == 0
            ? "A list holds one number for each step, and this game has no 'horizon'. Give one number."
            : $"The list has {count} numbers. Give one number, or {Horizon} (the horizon){sliding}.");
        return null;
    }

    /// <summary>The check of <c>abs</c>, <c>max</c> and <c>min</c> for every plan.</summary>
    public Exactness ExactnessFor(IEnumerable<Interval> parameters, double timeStep)
    {
        var lastStep = Math.Max(1, Horizon + (plans ?? 1) - 1.0);
        return new([.. parameters], Interval.Point(timeStep), new(timeStep, timeStep * lastStep));
    }

    /// <summary>The values of a parameter over all steps.</summary>
    public static Interval RangeOf(Parameter parameter) => Interval.Around(parameter.Values);
}
