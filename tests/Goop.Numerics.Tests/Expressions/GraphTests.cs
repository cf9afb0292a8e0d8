using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Expressions;

public class GraphTests
{
    [Fact]
    public void Equal_expressions_share_a_node()
    {
        var sketch = new Sketch(2);
        var (x, y) = (sketch.Variables[0], sketch.Variables[1]);
        Assert.Equal((x * y) + x, x + (y * x));
        Assert.NotEqual(x - y, y - x);
        Assert.NotEqual(x / y, y / x);
    }

    [Fact]
    public void Constants_fold_and_data_do_not()
    {
        var sketch = new Sketch(0);
        Assert.Equal(5, (2 + sketch.Graph.Constant(9).Apply(Operation.Sqrt)).Value);
        Assert.False((2 + sketch.Datum).IsConstant);
        Assert.False((2 + sketch.Datum).Varies);
    }

    [Fact]
    public void A_graph_stops_growing_at_its_budget()
    {
        var graph = new ExpressionGraph(new CompileBudget(100, () => false));
        Assert.Throws<TooLargeException>(() => Grow(graph));
        Assert.Equal(100, graph.Count);
    }

    [Fact]
    public void A_graph_stops_growing_when_its_caller_asks() =>
        Assert.Throws<OperationCanceledException>(() => Grow(new(new CompileBudget(long.MaxValue, () => true))));

    private static void Grow(ExpressionGraph graph)
    {
        var expression = graph.Variable();
        for (var i = 0; i < 100_000; i++)
        {
            expression = expression.Apply(Operation.Sin);
        }
    }
}
