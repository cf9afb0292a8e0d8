using Goop.Documents.Expressions;
using Goop.Games;

namespace Goop.Equations;

/// <summary>
/// Follows the pressure on a formula down to its norms. One that is pushed down can be given a slack, and which those
/// are depends on the signs of a game's data.
/// </summary>
internal sealed class Monotonicity(Game game)
{
    private const int DeepestSquares = 50;

    private Exactness Ranges => field ??= new(DataRanges.Of(game));

    public static bool MayHaveNorm(Formula formula) =>
        formula.Has(Traits.Root | Traits.Distance) && formula.Has(Traits.Decision);

    public static Pressure Along(Pressure pressure, int slope) => (pressure, slope) switch
    {
        (Pressure.Down, 1) or (Pressure.Up, -1) => Pressure.Down,
        (Pressure.Up, 1) or (Pressure.Down, -1) => Pressure.Up,
        _ => Pressure.None,
    };

    /// <summary>1 if a formula rises with the operands that have norms, −1 if it falls, and else 0.</summary>
    public int Slope(Formula formula) => !MayHaveNorm(formula) ? 0 : formula switch
    {
        Formula.Product product => Slope(product),
        Formula.Power(var root, var exponent) =>
            !exponent.Has(Traits.Decision) && SignOf(exponent) > 0 && IsNotNegative(root) ? 1 : 0,
        Formula.Call(SmoothFunction.Sqrt, var argument) => IsNotNegative(argument) ? 1 : 0,
        Formula.Call call => call.Function is SmoothFunction.Exp or SmoothFunction.Log ? 1 : 0,
        _ => 0,
    };

    /// <summary>A factor with a slack of its own could leave its range, so only one may have any.</summary>
    private int Slope(Formula.Product product)
    {
        var operands = product.Operands();
        var place = Array.FindIndex(product.Factors, MayHaveNorm);
        var others = operands.Where((_, i) => i != place).ToList();
        return place < 0 || others.Exists(other => MayHaveNorm(other) || other.Has(Traits.Kink))
            ? 0
            : others.Aggregate(1, (sign, other) => sign * SignOf(other));
    }

    /// <summary>Intervals do not know that <c>x * x</c> is a square.</summary>
    private bool IsNotNegative(Formula formula) => SignOf(formula) > 0
        || (formula.Depth <= DeepestSquares && IsSquares(formula));

    private bool IsSquares(Formula formula) => formula switch
    {
        Formula.Sum sum => sum.Terms.All(IsNotNegative),
        Formula.Definition named => IsNotNegative(named.Body),
        Formula.Product product => product.Operands().Where(part => SignOf(part) <= 0).ToList() is [var a, var b]
            && AreAlike(a, b),
        _ => false,
    };

    private static bool AreAlike(Formula a, Formula b) => a == b || (a, b) switch
    {
        (Formula.Sum, Formula.Sum) or (Formula.Negation, Formula.Negation) =>
            a.Operands().Length == b.Operands().Length && a.Operands().Zip(b.Operands(), AreAlike).All(alike => alike),
        _ => false,
    };

    private int SignOf(Formula formula) => Ranges.RangeOf(formula) switch
    {
        { Low: >= 0 } => 1,
        { High: <= 0 } => -1,
        _ => 0,
    };
}
