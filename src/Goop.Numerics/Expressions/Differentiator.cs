namespace Goop.Numerics.Expressions;

/// <summary>One entry of a sparse gradient.</summary>
/// <param name="Input">The index of the variable among the graph's inputs.</param>
internal readonly record struct Partial(int Input, Expression Slope);

/// <summary>Exact gradients as expressions, by reverse accumulation. They can be differentiated again.</summary>
internal sealed class Differentiator(ExpressionGraph graph)
{
    private readonly Dictionary<int, Partial[]> known = [];
    private readonly List<int> reached = [];

    // The derivative of the root with respect to each reached node, as a node id plus one; 0 elsewhere.
    private int[] adjoints = [];

    public Partial[] Gradient(Expression root)
    {
        if (!root.Varies)
        {
            return [];
        }

        if (!known.TryGetValue(root.Id, out var gradient))
        {
            gradient = Sweep(root);
            graph.Budget.Allocate(gradient.Length);
            known[root.Id] = gradient;
        }

        return gradient;
    }

    private Partial[] Sweep(Expression root)
    {
        Reach(root);
        adjoints[root.Id] = graph.Constant(1).Id + 1;
        var gradient = new List<Partial>();
        for (var i = reached.Count - 1; i >= 0; i--)
        {
            var node = new Expression(graph, reached[i]);
            var adjoint = new Expression(graph, adjoints[node.Id] - 1);
            adjoints[node.Id] = 0;
            if (node.Operation != Operation.Input)
            {
                PassDown(node, adjoint);
            }
            else if (adjoint.Value != 0)
            {
                gradient.Add(new(node.InputIndex, adjoint));
            }
        }

        gradient.Reverse();
        return [.. gradient];
    }

    /// <summary>Lists the varying nodes under the root, oldest first, each with an adjoint of zero.</summary>
    private void Reach(Expression root)
    {
        var zero = graph.Constant(0).Id + 1;
        if (adjoints.Length <= root.Id)
        {
            adjoints = new int[2 * graph.Count];
        }

        reached.Clear();
        Visit(root.Id);
        for (var i = 0; i < reached.Count; i++)
        {
            ref readonly var node = ref graph[reached[i]];
            if (!node.IsLeaf)
            {
                Visit(node.Left);
                Visit(node.Right);
            }
        }

        graph.Budget.Work(reached.Count);
        reached.Sort();

        void Visit(int id)
        {
            if (adjoints[id] == 0 && graph[id].Varies)
            {
                adjoints[id] = zero;
                reached.Add(id);
            }
        }
    }

    private void PassDown(Expression node, Expression adjoint)
    {
        var (left, right) = (node.Left, node.Right);
        if (node.Operation == Operation.Multiply && left == right)
        {
            Accumulate(left, 2 * adjoint * left);
            return;
        }

        if (left.Varies)
        {
            Accumulate(left, adjoint * LeftSlope(node));
        }

        if (right.Varies && node.Operation <= Operation.Divide)
        {
            Accumulate(right, adjoint * RightSlope(node));
        }
    }

    private void Accumulate(Expression operand, Expression share) =>
        adjoints[operand.Id] = (new Expression(graph, adjoints[operand.Id] - 1) + share).Id + 1;

    private Expression LeftSlope(Expression node) => node.Operation switch
    {
        Operation.Add or Operation.Subtract => graph.Constant(1),
        Operation.Negate => graph.Constant(-1),
        Operation.Multiply => node.Right,
        Operation.Divide => graph.Constant(1) / node.Right,
        Operation.Power => node.Right * node.Left.Pow(-1 + node.Right),
        Operation.Sin => node.Left.Apply(Operation.Cos),
        Operation.Cos => -node.Left.Apply(Operation.Sin),
        Operation.Tan => 1 + (node * node),
        Operation.Atan => graph.Constant(1) / (1 + (node.Left * node.Left)),
        Operation.Tanh => 1 - (node * node),
        Operation.Exp => node,
        Operation.Log => graph.Constant(1) / node.Left,
        Operation.Sqrt => graph.Constant(0.5) / node,
        _ => throw new InvalidOperationException($"{node.Operation} has no derivative."),
    };

    private Expression RightSlope(Expression node) => node.Operation switch
    {
        Operation.Add => graph.Constant(1),
        Operation.Subtract => graph.Constant(-1),
        Operation.Multiply => node.Left,
        _ => -(node / node.Right),
    };
}
