using Goop.Equations;

namespace Goop.Faces;

/// <summary>
/// Turns the multipliers of faces into prices as a user knows them. A row that a level above holds tight can have a
/// negative multiplier: the level below would like to leave it, and that would cost the level above. Adding the least
/// multiple of that level's own multipliers that makes every sign right gives its price.
/// </summary>
internal static class ShadowPrices
{
    /// <summary>A base whose multiplier is below this, in the units of both, bears no load.</summary>
    private const double NoLoad = 1e-6;

    /// <summary>By function of the player's own problem. The entry of a payoff is the price of that level.</summary>
    /// <param name="faces">The player's, by rank; null for a level that has none.</param>
    public static double[] Of(GameInstance game, Face face, ReadOnlySpan<Face?> faces)
    {
        var own = game.Compiled.Responses[face.Level.Player];
        if (face.IsAtFloor && (face.Level.Rank == 0 || faces[0] is not null))
        {
            return new double[own.Functions.Length];
        }

        double[] prices = [.. face.Prices];
        var curved = new List<Face>();
        for (var rank = face.Level.Rank - 1; rank >= 0; rank--)
        {
            if (faces[rank] is { Level.HasTolerance: false } above)
            {
                var multiple = LeastMultiple(game, prices, above, faces[..rank]);
                for (var i = 0; i < prices.Length && multiple > 0; i++)
                {
                    prices[i] += multiple * above.Prices[i];
                }

                curved.Add(above);
            }
        }

        foreach (var above in curved)
        {
            MarkInfinite(game, face, above, prices);
        }

        return prices;
    }

    private static double LeastMultiple(GameInstance game, double[] prices, Face face, ReadOnlySpan<Face?> earlier)
    {
        var (functions, multiple) = (game.Compiled.Responses[face.Level.Player].Functions, 0.0);
        for (var i = 0; i < prices.Length; i++)
        {
            var isNew = prices[i] < 0 && face.Prices[i] > 0 && !game.Model.Functions[functions[i]].IsEquality;
            foreach (var other in isNew ? earlier : [])
            {
                isNew &= other is null || other.Level.HasTolerance || other.Prices[i] == 0;
            }

            multiple = isNew ? Math.Max(multiple, -prices[i] / face.Prices[i]) : multiple;
        }

        return multiple;
    }

    /// <summary>Against a curved level, a loss of e buys about √e.</summary>
    private static void MarkInfinite(GameInstance game, Face face, Face above, double[] prices)
    {
        var (own, level) = (game.Compiled.Responses[face.Level.Player], above.Level);
        var pullsOnBases = Enumerable.Range(level.FirstBase, level.BaseCount).Any(function =>
            Math.Abs(prices[own.Find(function)]) * game.Units.Functions[function] > NoLoad * game.Units.Of(face.Level));
        var pullsOnCurvature = face.PullsOnCurvature || (pullsOnBases && above.FixesBases);
        var terms = pullsOnCurvature && !above.IsAtFloor ? above.CurvedTerms(game) : [];
        if (pullsOnBases || terms.Count > 0)
        {
            prices[own.Find(level.Payoff)] = double.PositiveInfinity;
        }

        foreach (var (function, _) in terms.Where(term => !game.Model.Functions[term.Function].IsEquality))
        {
            prices[own.Find(function)] = double.PositiveInfinity;
        }
    }
}
