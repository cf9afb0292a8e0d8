using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>A list of expressions compiled for reading at any point.</summary>
internal sealed class Readout(ExpressionGraph graph, IEnumerable<Expression> outputs)
{
    private readonly Tape tape = TapeCompiler.Compile(graph, [], [.. outputs]);

    public double[] At(double[] point) => tape.Read(point);
}
