using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>
/// A sum that a definition names may enter a cost many times. Taking such a cost apart term by term would cost the
/// product of the two counts, so its terms are gathered first.
/// </summary>
internal static class SharedSums
{
    /// <summary>The same weighted sum, in which no inner sum occurs twice.</summary>
    public static Expression Gathered(Expression sum)
    {
        var graph = sum.Graph;
        var (nodes, hasSharedSum) = Reach(sum);
        if (!hasSharedSum)
        {
            return sum;
        }

        // Operands are older than their node, so from the newest down each weight is complete when it is passed on.
        var weights = new Dictionary<Expression, Expression> { [sum] = graph.Constant(1) };
        var terms = new List<Expression>();
        foreach (var node in nodes.OrderByDescending(node => node.Id))
        {
            var operands = LinearOperands(node);
            terms.AddRange(operands.Length == 0 ? [weights[node] * node] : []);
            foreach (var (factor, operand) in operands)
            {
                weights[operand] = weights.GetValueOrDefault(operand, graph.Constant(0)) + (factor * weights[node]);
            }
        }

        return graph.Sum(terms);
    }

    private static (HashSet<Expression> Nodes, bool HasSharedSum) Reach(Expression sum)
    {
        var (nodes, pending, hasSharedSum) = (new HashSet<Expression>(), new Stack<Expression>([sum]), false);
        while (pending.TryPop(out var node))
        {
            sum.Graph.Budget.Work(1);
            if (!nodes.Add(node))
            {
                hasSharedSum |= LinearOperands(node).Length > 0;
                continue;
            }

            Array.ForEach(LinearOperands(node), operand => pending.Push(operand.Operand));
        }

        return (nodes, hasSharedSum);
    }

    /// <summary>What a node is a weighted sum of; nothing for a term, or for data.</summary>
    private static (Expression Factor, Expression Operand)[] LinearOperands(Expression node) => node.Operation switch
    {
        _ when !node.Varies => [],
        Operation.Add => [(node.Graph.Constant(1), node.Left), (node.Graph.Constant(1), node.Right)],
        Operation.Subtract => [(node.Graph.Constant(1), node.Left), (node.Graph.Constant(-1), node.Right)],
        Operation.Negate => [(node.Graph.Constant(-1), node.Left)],
        Operation.Multiply when !node.Left.Varies => [(node.Left, node.Right)],
        Operation.Multiply when !node.Right.Varies => [(node.Right, node.Left)],
        _ => [],
    };
}
