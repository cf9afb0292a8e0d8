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
            Operation.Power when right.Value is > 0 and < 1 => isConvex ? no : Margin(left, isConvex: false),

            // An odd power is defined where it is concave too.
            Operation.Power => When(isConvex && Degree(left) == 1 && right.IsConstant
                && (double.IsEvenInteger(right.Value) ? right.Value > 0 : !double.IsInteger(right.Value))),
            Operation.Exp => isConvex ? Margin(left, isConvex: true) : no,
            Operation.Sqrt when isConvex => SumOfSquares(left),
            Operation.Sqrt or Operation.Log when !isConvex => Margin(left, isConvex: false),
            Operation.Log => SumOfExponentials(left),
            _ => no,
        };

    private Expression Scaled(Expression factor, Expression term, bool isConvex) =>
        Either(Both(factor, Margin(term, isConvex)), Both(-factor, Margin(term, !isConvex)));

    /// <summary>x log x, or its negative.</summary>
    private Expression Entropy(Expression factor, Expression logarithm, bool isConvex) =>
        When(logarithm.Operation == Operation.Log && Degree(logarithm.Left) == 1
            && factor == (isConvex ? logarithm.Left : -logarithm.Left));

    private Expression SumOfSquares(Expression sum) => PositiveSum(sum, term =>
        When(term.Operation == Operation.Multiply && term.Left == term.Right && Degree(term.Left) == 1));

    private Expression SumOfExponentials(Expression sum) => PositiveSum(sum, term =>
        term.Operation == Operation.Exp ? Margin(term.Left, isConvex: true) : no);

    private Expression PositiveSum(Expression sum, Func<Expression, Expression> ofTerm)
    {
        graph.Budget.Work(1);
        return Degree(sum) == 0 ? sum
            : !RuntimeHelpers.TryEnsureSufficientExecutionStack() ? no
            : sum.Operation == Operation.Add
                || (sum.Operation == Operation.Multiply && Math.Min(Degree(sum.Left), Degree(sum.Right)) == 0)
                ? Both(PositiveSum(sum.Left, ofTerm), PositiveSum(sum.Right, ofTerm))
            : ofTerm(sum);
    }

    private Expression When(bool condition) => condition ? yes : no;

    private Expression Both(Expression a, Expression b) =>
        a.Value < 0 || b.Value < 0 ? no : a.Value >= 0 || a == b ? b : b.Value >= 0 ? a : -(-a).Max(-b);

    private Expression Either(Expression a, Expression b) => a == no ? b : b == no ? a : a.Max(b);
}
