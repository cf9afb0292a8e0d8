using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Expressions;

/// <summary>A graph with some variables and one datum, which is the last of a point's numbers.</summary>
internal sealed class Sketch
{
    public Sketch(int variableCount)
    {
        Variables = [.. Enumerable.Range(0, variableCount).Select(_ => Graph.Variable())];
        Datum = Graph.Datum();
        Differentiator = new(Graph);
    }

    public ExpressionGraph Graph { get; } = new(CompileBudget.Unlimited);

    public Expression[] Variables { get; }

    public Expression Datum { get; }

    public Differentiator Differentiator { get; }

    public Expression Slope(Expression expression, int variable) =>
        Graph.Sum(
            from partial in Differentiator.Gradient(expression)
            where partial.Input == variable
            select partial.Slope);

    /// <summary>Compiles the outputs to a function of a point.</summary>
    public Func<double[], double[]> Compile(params Expression[] outputs)
    {
        var tape = TapeCompiler.Compile(Graph, Variables, outputs);
        var registers = tape.NewRegisters();
        return point =>
        {
            var results = new double[outputs.Length];
            tape.Load(point, registers);
            point.AsSpan(0, Variables.Length).CopyTo(registers);
            tape.Evaluate(0, registers, results);
            return results;
        };
    }
}
