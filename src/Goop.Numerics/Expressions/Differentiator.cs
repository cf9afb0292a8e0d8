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

    /// <summary>Differentiates the bodies of calls, which are met in the middle of a sweep.</summary>
    private Differentiator Inner => field ??= new(graph);

    public Partial[] Gradient(Expression root)
    {
        if (!HasSlope(root))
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

    private static bool HasSlope(Expression node) => node.Varies && node.Operation != Operation.Lookup;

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
            if (adjoints[id] == 0 && HasSlope(new(graph, id)))
            {
                adjoints[id] = zero;
                reached.Add(id);
            }
        }
    }

    private void PassDown(Expression node, Expression adjoint)
    {
        var (left, right) = (node.Left, node.Right);
        switch (node.Operation)
        {
            case Operation.Arguments:
                return;
            case Operation.Call:
                PassToArguments(node, adjoint);
                return;
            case Operation.Multiply when left == right && HasSlope(left):
                Accumulate(left, 2 * adjoint * left);
                return;
        }

        if (HasSlope(left))
        {
            Accumulate(left, adjoint * LeftSlope(node));
        }

        if (HasSlope(right) && node.Operation < Operation.Negate)
        {
            Accumulate(right, adjoint * RightSlope(node));
        }
    }

    private void PassToArguments(Expression call, Expression adjoint)
    {
        var subroutines = graph.Subroutines;
        var arguments = Subroutines.ArgumentsOf(call);
        foreach (var (placeholder, slope) in Inner.Gradient(subroutines.BodyOf(call)))
        {
            var argument = arguments[subroutines.PositionOf(placeholder)];
            if (HasSlope(argument))
            {
                Accumulate(argument, adjoint * subroutines.Call(slope, call.Left, arguments));
            }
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
        Operation.Asin => graph.Constant(1) / (1 - (node.Left * node.Left)).Apply(Operation.Sqrt),
        Operation.Acos => graph.Constant(-1) / (1 - (node.Left * node.Left)).Apply(Operation.Sqrt),
        Operation.Sinh => node.Left.Apply(Operation.Cosh),
        Operation.Cosh => node.Left.Apply(Operation.Sinh),
        Operation.Erf => 2 / Math.Sqrt(Math.PI) * (-(node.Left * node.Left)).Apply(Operation.Exp),
        Operation.Atan2 => node.Right / SquaredLength(node),
        Operation.Max => graph.Apply(Operation.AtLeast, node.Left, node.Right),
        Operation.AtLeast or Operation.Impulse => graph.Apply(Operation.Impulse, node.Left, node.Right),
        _ => throw new InvalidOperationException($"{node.Operation} has no derivative."),
    };

    private Expression RightSlope(Expression node) => node.Operation switch
    {
        Operation.Add => graph.Constant(1),
        Operation.Subtract => graph.Constant(-1),
        Operation.Multiply => node.Left,
        Operation.Atan2 => -node.Left / SquaredLength(node),
        Operation.Max => 1 - LeftSlope(node),
        Operation.AtLeast or Operation.Impulse => LeftSlope(node),
        _ => -(node / node.Right),
    };

    private static Expression SquaredLength(Expression node) => (node.Left * node.Left) + (node.Right * node.Right);
}
