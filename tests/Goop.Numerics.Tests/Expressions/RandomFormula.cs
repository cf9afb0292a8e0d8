using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Expressions;

/// <summary>
/// A function written twice: as a node of a graph, and as plain arithmetic that owes nothing to the graph.
/// It is smooth everywhere, because what has a pole or an edge is given an argument that stays clear of it.
/// </summary>
internal sealed record RandomFormula(Expression Node, Func<double[], double> Plain)
{
    public static RandomFormula Draw(Sketch sketch, Random random, int depth)
    {
        if (depth == 0)
        {
            return Leaf(sketch, random);
        }

        var left = Draw(sketch, random, depth - 1);
        var right = Draw(sketch, random, random.Next(depth));
        var (positive, bounded) = (left.Positive(), right.Through(Operation.Sin, Math.Sin));
        var exponent = random.GetItems([-2, -0.5, 0, 1, 1.5, 2], 1)[0];
        return random.Next(17) switch
        {
            0 or 1 => new(left.Node + right.Node, x => left.Plain(x) + right.Plain(x)),
            2 or 3 => new(left.Node - right.Node, x => left.Plain(x) - right.Plain(x)),
            4 or 5 => new(left.Node * right.Node, x => left.Plain(x) * right.Plain(x)),
            6 => new(right.Node / positive.Node, x => right.Plain(x) / positive.Plain(x)),
            7 => new(-left.Node, x => -left.Plain(x)),
            8 => new(positive.Node.Pow(sketch.Graph.Constant(exponent)), x => Math.Pow(positive.Plain(x), exponent)),
            9 => new(positive.Node.Pow(bounded.Node), x => Math.Pow(positive.Plain(x), bounded.Plain(x))),
            10 => left.Through(Operation.Cos, Math.Cos),
            11 => left.Through(Operation.Atan, Math.Atan),
            12 => left.Through(Operation.Tanh, Math.Tanh),
            13 => bounded.Through(Operation.Tan, Math.Tan),
            14 => bounded.Through(Operation.Exp, Math.Exp),
            15 => positive.Through(Operation.Log, Math.Log),
            _ => positive.Through(Operation.Sqrt, Math.Sqrt),
        };
    }

    /// <summary>The constants include those that the graph simplifies away.</summary>
    private static RandomFormula Leaf(Sketch sketch, Random random)
    {
        Expression[] inputs = [.. sketch.Variables, sketch.Datum];
        var index = random.Next(inputs.Length + 1);
        var constant = random.GetItems([0, 1, -1, 0.7], 1)[0];
        return index < inputs.Length
            ? new(inputs[index], x => x[index])
            : new(sketch.Graph.Constant(constant), _ => constant);
    }

    private RandomFormula Through(Operation operation, Func<double, double> function) =>
        new(Node.Apply(operation), x => function(Plain(x)));

    private RandomFormula Positive() => new(0.5 + (Node * Node), x => 0.5 + Math.Pow(Plain(x), 2));
}
