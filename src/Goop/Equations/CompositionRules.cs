using System.Runtime.CompilerServices;
using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>
/// The rules of disciplined convex programming (Grant, Boyd and Ye), in one agent's decisions. Signs of coefficients
/// are data, so the answer is a <i>margin</i>: an expression that is not negative where the rules apply.
/// </summary>
/// <param name="isOwn">Whether an input is a decision of the agent.</param>
internal sealed class CompositionRules(ExpressionGraph graph, Func<int, bool> isOwn)
{
    private const int NoPolynomial = 3;

    private readonly Dictionary<int, int> degrees = [];
    private readonly Dictionary<(int Id, bool IsConvex), Expression> margins = [];
    private readonly Dictionary<(int Id, bool OfSquares), Expression> sums = [];
    private readonly Expression yes = graph.Constant(1);
    private readonly Expression no = graph.Constant(-1);

    public Expression Concave(Expression node) => Margin(node, isConvex: false);

    public bool IsConstant(Expression node) => Degree(node) == 0;

    public bool IsQuadratic(Expression node) => Degree(node) == 2;

    private int Degree(Expression node)
    {
        if (!node.Varies || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return node.Varies ? NoPolynomial : 0;
        }

        if (!degrees.TryGetValue(node.Id, out var degree))
        {
            graph.Budget.Work(1);
            degrees[node.Id] = degree = Math.Min(NoPolynomial, node.Operation switch
            {
                Operation.Input => isOwn(node.InputIndex) ? 1 : 0,
                Operation.Add or Operation.Subtract or Operation.Negate =>
                    Math.Max(Degree(node.Left), Degree(node.Right)),
                Operation.Multiply => Degree(node.Left) + Degree(node.Right),
                Operation.Divide when Degree(node.Right) == 0 => Degree(node.Left),
                _ => Degree(node.Left) + Degree(node.Right) == 0 ? 0 : NoPolynomial,
            });
        }

        return degree;
    }

    private Expression Margin(Expression node, bool isConvex)
    {
        if (Degree(node) <= 1 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Degree(node) <= 1 ? yes : no;
        }

        if (!margins.TryGetValue((node.Id, isConvex), out var margin))
        {
            margins[(node.Id, isConvex)] = margin = Compose(node, node.Left, node.Right, isConvex);
        }

        return margin;
    }

    private Expression Compose(Expression node, Expression left, Expression right, bool isConvex) =>
        node.Operation switch
        {
            Operation.Add => Both(Margin(left, isConvex), Margin(right, isConvex)),
            Operation.Subtract => Both(Margin(left, isConvex), Margin(right, !isConvex)),
            Operation.Negate => Margin(left, !isConvex),
            Operation.Multiply or Operation.Divide when Degree(right) == 0 => Scaled(right, left, isConvex),
            Operation.Multiply when Degree(left) == 0 => Scaled(left, right, isConvex),
            Operation.Multiply when left == right => When(isConvex && Degree(left) == 1),
            Operation.Multiply => Entropy(left, right, isConvex).Max(Entropy(right, left, isConvex)),
            Operation.Divide when isConvex && IsPositiveAffine(right) => PositiveSum(left, ofSquares: true),
            Operation.Power when right.Value is > 0 and < 1 => isConvex ? no : Margin(left, isConvex: false),

            // An odd power is defined where it is concave too.
            Operation.Power => When(isConvex && Degree(left) == 1 && right.IsConstant
                && (double.IsEvenInteger(right.Value) ? right.Value > 0 : !double.IsInteger(right.Value))),
            Operation.Exp => isConvex ? Margin(left, isConvex: true) : no,
            Operation.Sqrt when isConvex => PositiveSum(left, ofSquares: true),
            Operation.Sqrt or Operation.Log when !isConvex => Margin(left, isConvex: false),
            Operation.Log => PositiveSum(left, ofSquares: false),
            _ => no,
        };

    /// <summary>The square of the root of an affine function. Squares over it are convex.</summary>
    private bool IsPositiveAffine(Expression node) => node.Operation == Operation.Multiply && node.Left == node.Right
        && node.Left.Operation == Operation.Sqrt && Degree(node.Left.Left) == 1;

    private Expression Scaled(Expression factor, Expression term, bool isConvex) =>
        Either(Both(factor, Margin(term, isConvex)), Both(-factor, Margin(term, !isConvex)));

    /// <summary>x log x, or its negative.</summary>
    private Expression Entropy(Expression factor, Expression logarithm, bool isConvex) =>
        When(logarithm.Operation == Operation.Log && Degree(logarithm.Left) == 1
            && factor == (isConvex ? logarithm.Left : -logarithm.Left));

    /// <summary>Of squares, whose root is a norm, or of exponentials, whose logarithm is convex.</summary>
    private Expression PositiveSum(Expression sum, bool ofSquares)
    {
        if (Degree(sum) == 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return Degree(sum) == 0 ? sum : no;
        }

        if (!sums.TryGetValue((sum.Id, ofSquares), out var margin))
        {
            sums[(sum.Id, ofSquares)] = margin = sum.Operation switch
            {
                Operation.Multiply when sum.Left == sum.Right => When(ofSquares && Degree(sum.Left) == 1),
                Operation.Multiply when Math.Min(Degree(sum.Left), Degree(sum.Right)) > 0 => no,
                Operation.Add or Operation.Multiply =>
                    Both(PositiveSum(sum.Left, ofSquares), PositiveSum(sum.Right, ofSquares)),
                Operation.Exp when !ofSquares => Margin(sum.Left, isConvex: true),
                _ => no,
            };
        }

        return margin;
    }

    private Expression When(bool condition) => condition ? yes : no;

    private Expression Both(Expression a, Expression b) =>
        a.Value < 0 || b.Value < 0 ? no : a.Value >= 0 || a == b ? b : b.Value >= 0 ? a : -(-a).Max(-b);

    private Expression Either(Expression a, Expression b) => a == no ? b : b == no ? a : a.Max(b);
}
