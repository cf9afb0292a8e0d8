using Goop.Games;
using static Goop.Games.Formula;

namespace Goop.Documents.Expressions;

/// <summary>Rewrites the distances in a formula by the way in which each is pushed.</summary>
internal sealed class DistanceBounds
{
    private readonly Exactness exactness;
    private readonly Func<Measure, bool, Formula> replace;
    private readonly bool entersTime;
    private readonly Dictionary<(Definition, bool), Formula> known = [];

    private DistanceBounds(Exactness exactness, Func<Measure, bool, Formula> replace, bool entersTime) =>
        (this.exactness, this.replace, this.entersTime) = (exactness, replace, entersTime);

    /// <summary>
    /// The distance to a polygon is the largest of those to its edges, where it is pushed down. Slacks then make its
    /// kinks exact, so that a corner of the polygon can be an answer.
    /// </summary>
    public static Formula WithEdges(
        Formula formula, Pressure pressure, Exactness exactness, IReadOnlyList<Shape?> shapes)
    {
        if (pressure is not (Pressure.Up or Pressure.Down) || !formula.Has(Traits.Distance))
        {
            return formula;
        }

        var rewritten = new DistanceBounds(exactness, Edges, entersTime: true).Visit(formula, pressure == Pressure.Up);
        return exactness.Check(rewritten, pressure) is null ? rewritten : formula;

        Formula Edges(Measure distance, bool isUp) =>
            !isUp && distance.Shape is { } index
                && shapes[index] is { Kind: ShapeKind.Polygon, SweptCount: var corners }
                ? new Extremum(isMax: true,
                [
                    .. Enumerable.Range(0, corners).Select(i => distance.As(MeasureKind.Edge, i)),
                    distance.As(MeasureKind.FarDistance),
                ])
                : distance;
    }

    /// <summary>The further margins that make a lower bound on a distance hold on the move into a step.</summary>
    /// <param name="beforeEach">Called before each is made.</param>
    public static List<Formula> Swept(
        Formula margin, Exactness exactness, IReadOnlyList<Shape?> shapes, Action beforeEach)
    {
        var margins = new List<Formula>();
        for (var (corner, count) = (0, 1); corner < count; corner++)
        {
            beforeEach();
            var isBound = false;
            var swept = new DistanceBounds(exactness, Sweep, entersTime: false).Visit(margin, isUp: true);
            margins.AddRange(isBound ? [swept] : []);

            Formula Sweep(Measure distance, bool isUp)
            {
                var own = distance.Shape is { } index ? shapes[index]!.SweptCount : 1;
                var isSwept = isUp && corner < own && distance.Has(Traits.Stepwise);
                (count, isBound) = isSwept ? (Math.Max(count, own), true) : (count, isBound);
                return isSwept ? distance.As(MeasureKind.Swept, corner) : distance;
            }
        }

        return margins;
    }

    private Formula Visit(Formula formula, bool isUp) => formula.Has(Traits.Distance)
        ? StackGuard.Run(static state => state.Self.Rewrite(state.formula, state.isUp), (Self: this, formula, isUp))
        : formula;

    private Formula Rewrite(Formula formula, bool isUp) => formula switch
    {
        Measure { Kind: MeasureKind.Distance } distance => replace(distance, isUp),
        Negation negation => new Negation(Visit(negation.Operand, !isUp)),
        Sum sum => new Sum([.. sum.Terms.Select(term => Visit(term, isUp))]),
        Product product => Rewrite(product, isUp),
        Power power => new Power(Visit(power.Base, isUp != IsNegative(power.Exponent)), power.Exponent),
        Call { Function: not (SmoothFunction.Sin or SmoothFunction.Cos or SmoothFunction.Acos) } call =>
            new Call(call.Function, Visit(call.Argument, isUp)),
        Extremum { IsAbs: false } extremum =>
            new Extremum(extremum.IsMax, [.. extremum.Arguments.Select(argument => Visit(argument, isUp))]),
        Definition named => known.TryGetValue((named, isUp), out var copy)
            ? copy
            : known[(named, isUp)] = new Definition(named.Name, Visit(named.Body, isUp)),
        Previous previous when entersTime => new Previous(Visit(previous.Operand, isUp)),
        OverTime overTime when entersTime => new OverTime(Visit(overTime.Operand, isUp), overTime.Step),
        _ => formula,
    };

    private Product Rewrite(Product product, bool isUp)
    {
        isUp ^= int.IsOddInteger(product.Operands().Count(IsNegative));
        return new(
            [.. product.Factors.Select(factor => Visit(factor, isUp != IsNegative(factor)))],
            [.. product.Divisors.Select(divisor => Visit(divisor, isUp == IsNegative(divisor)))]);
    }

    private bool IsNegative(Formula formula) => formula is Negation { Operand: Measure }
        || exactness.RangeOf(formula) is { High: <= 0, Low: < 0 };
}
