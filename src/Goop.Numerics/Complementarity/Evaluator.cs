namespace Goop.Numerics.Complementarity;

/// <summary>The functions of a <see cref="NashProblem"/> and their derivatives at one point.</summary>
internal sealed class Evaluator(NashProblem problem)
{
    private const int ValueGroup = 0;
    private const int SlopeGroup = 1;
    private const int CurvatureGroup = 2;

    private readonly double[] registers = problem.Tape.NewRegisters();

    public double[] Values { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>The Jacobian's entries, in the order of <see cref="NashProblem.Columns"/>.</summary>
    public double[] Slopes { get; } = Lanes.New(problem.Columns.Length);

    /// <summary>In the order of <see cref="NashProblem.Curvatures"/>.</summary>
    public double[] Curvatures { get; } = new double[problem.Curvatures.Length];

    /// <summary>
    /// Takes everything that is not a variable of the problem from a vector of all the graph's inputs.
    /// </summary>
    public void Load(ReadOnlySpan<double> inputs) => problem.Tape.Load(inputs, registers);

    public void MoveTo(ReadOnlySpan<double> x)
    {
        x[..problem.VariableCount].CopyTo(registers);
        problem.Tape.Evaluate(ValueGroup, registers, Values);
    }

    /// <summary>At the point of the last <see cref="MoveTo"/>.</summary>
    public void EvaluateSlopes() => problem.Tape.Evaluate(SlopeGroup, registers, Slopes);

    /// <summary>After <see cref="EvaluateSlopes"/>.</summary>
    public void EvaluateCurvatures() => problem.Tape.Evaluate(CurvatureGroup, registers, Curvatures);
}
