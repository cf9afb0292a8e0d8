namespace Goop.Numerics.Complementarity;

/// <summary>The functions of a <see cref="NashProblem"/> and their derivatives at one point.</summary>
internal sealed class Evaluator(NashProblem problem)
{
    private const int ValueGroup = 0;
    private const int SlopeGroup = 1;
    private const int CurvatureGroup = 2;

    private readonly double[] registers = problem.Tape.NewRegisters();
    private double leastSmoothing;

    public double[] Values { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>The Jacobian's entries, in the order of <see cref="NashProblem.Columns"/>.</summary>
    public double[] Slopes { get; } = Lanes.New(problem.Columns.Length);

    /// <summary>In the order of <see cref="NashProblem.Curvatures"/>.</summary>
    public double[] Curvatures { get; } = new double[problem.Curvatures.Length];

    /// <summary>Takes everything that is not a variable of the problem from a vector of all the graph's inputs.</summary>
    public void Load(ReadOnlySpan<double> inputs)
    {
        problem.Tape.Load(inputs, registers);
        leastSmoothing = problem.SmoothingRegister is { } register ? registers[register] : 0;
    }

    /// <summary>Rounds off kinks by this much, or by what was loaded if that is more. False if there are none.</summary>
    public bool TrySmooth(double smoothing)
    {
        if (problem.SmoothingRegister is not { } register)
        {
            return false;
        }

        registers[register] = Math.Max(smoothing, leastSmoothing);
        problem.Tape.Refresh(registers);
        return true;
    }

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
