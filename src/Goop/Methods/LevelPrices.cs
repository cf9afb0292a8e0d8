using Goop.Equations;

namespace Goop.Methods;

/// <summary>How much one level's cost would fall per unit of slack in each function.</summary>
internal sealed class LevelPrices(Subgame? subgame, double[] prices)
{
    /// <summary>The prices of a level that is as good as it can ever be.</summary>
    public static LevelPrices Zero { get; } = new(null, []);

    /// <param name="function">An index in the model.</param>
    public double this[int function] => subgame?.Find(function) is { } f and >= 0 ? prices[f] : 0;
}
