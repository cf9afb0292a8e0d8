using Goop.Equations;
using Goop.Methods.Certificate;

namespace Goop.Methods.Staged;

/// <summary>
/// Finds the levels whose value rounding decides. Two levels below a square, with a flat one between, a loss of 1e-10
/// can be worth a tenth of the value, and no relaxation that doubles can hold comes near the limit. Such an answer is
/// arbitrary, and a response that loses next to nothing beats it. A stable one lets the levels above use up part of
/// what the certificate allows them.
/// </summary>
internal static class Conditioning
{
    /// <summary>In the unit of the level that loses it.</summary>
    private const double TriflingLoss = 1e-9;

    /// <summary>The share of a level's value that such a loss above it may be worth.</summary>
    private const double LargestShare = 0.002;

    /// <summary>Beyond this share, the certificate can no longer tell a gain from rounding.</summary>
    private const double UnstableShare = 0.1;

    /// <summary>The caps above such a level have large multipliers. A lighter cost keeps them moderate.</summary>
    public const double Weight = 0.01;

    // Shares of the certificate's tolerance. A square gets less, since it gives way by the root of its share.
    private const double AllowanceOfSquares = 0.07;
    private const double AllowanceOfOthers = 0.5;

    public static List<Level> IllConditionedLevels(SolveRun run, Candidate answer)
    {
        // Under linear rows, large prices are still finite, and pins reach the exact answer.
        var suspects = run.Compiled.Levels.Where(level => level.Rank >= 2 && Squares(run, level).Any()).ToList();
        if (suspects.Count == 0 || !run.Compiled.HasCurvedRows)
        {
            return [];
        }

        run.Joint.MoveTo(answer.Point);
        return suspects.FindAll(level => answer.Prices![run.Compiled.IndexOf(level)] is { } prices
            && Squares(run, level).Sum(above => Worth(run, above, prices))
                > LargestShare * (run.Units.Of(level) + Math.Abs(run.Joint.Cost(level))));
    }

    /// <summary>A level that a trifling loss above still decides, although the holds were lenient.</summary>
    public static Level? UnstableLevel(SolveRun run, Candidate answer)
    {
        var values = run.Compiled.PreferenceValues(answer.Point);
        return run.Compiled.Levels.Where((level, i) => answer.Prices![i] is { } prices
            && TriflingLoss * run.Model.Above(level).Sum(above => prices[above.Payoff] * run.Units.Of(above))
                > UnstableShare * (run.Units.Of(level) + Math.Abs(values[i]))).FirstOrDefault();
    }

    /// <summary>
    /// A hold by value alone, with an allowance. The joint solver must stand where the level finished.
    /// </summary>
    public static Hold LenientHold(SolveRun run, Level level)
    {
        var cost = run.Joint.Cost(level);
        var tolerance = Tolerances.Gain(run, level, cost, value: cost);
        var isMetSquare = level.Shape.IsFixedByPins && cost - run.Floor(level) <= tolerance;
        var cap = isMetSquare
            ? run.Floor(level) + (AllowanceOfSquares * tolerance)
            : cost + (AllowanceOfOthers * tolerance);
        return new(cap, IsAtFloor: false, Pins: []) { RoomShare = isMetSquare ? 0.01 : 1 };
    }

    private static IEnumerable<Level> Squares(SolveRun run, Level level) => run.Model.Above(level)
        .Where(above => above.PinCount > 0 && above.Shape.IsFixedByPins && double.IsFinite(run.Floor(above)));

    /// <summary>
    /// What a level below gains from a trifling loss in a sum of squares that has all but reached zero.
    /// </summary>
    private static double Worth(SolveRun run, Level squares, LevelPrices prices)
    {
        var cost = run.Joint.Cost(squares);
        if (cost - run.Floor(squares) > Tolerances.Gain(run, squares, cost, value: cost))
        {
            return 0;
        }

        var load = Enumerable.Range(squares.FirstPin, squares.PinCount)
            .Sum(pin => Math.Pow(prices[pin] * run.Units.Functions[pin], 2));
        return Math.Sqrt(load * TriflingLoss);
    }
}
