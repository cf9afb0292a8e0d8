namespace Goop.Numerics.Complementarity;

/// <summary>The functions of a <see cref="NashProblem"/> and their derivatives at one point.</summary>
internal sealed class Evaluator(NashProblem problem)
{
    public const int ValueGroup = 0;
    public const int SlopeGroup = 1;
    public const int CurvatureGroup = 2;

    public double[] Registers { get; } = problem.Tape.NewRegisters();

    public double[] Values { get; } = new double[problem.FunctionCount];

    /// <summary>The Jacobian's entries, in the order of <see cref="NashProblem.Columns"/>.</summary>
    public double[] Slopes { get; } = new double[problem.Columns.Length];

    /// <summary>Takes everything that is not a variable of the problem from a vector of all the graph's inputs.</summary>
    public void Load(ReadOnlySpan<double> inputs) => problem.Tape.Load(inputs, Registers);

    public void MoveTo(ReadOnlySpan<double> x)
    {
        x.CopyTo(Registers);
        Evaluate(ValueGroup, Values);
    }

    /// <summary>At the point of the last <see cref="MoveTo"/>.</summary>
    public void EvaluateSlopes() => Evaluate(SlopeGroup, Slopes);

    /// <summary>After <see cref="EvaluateSlopes"/>. They are read in place, from the registers.</summary>
    public void EvaluateCurvatures() => problem.Tape.Evaluate(CurvatureGroup, Registers);

    public double Curvature(int index) => Registers[problem.Tape.Outputs[CurvatureGroup][index]];

    private void Evaluate(int group, double[] results)
    {
        var registers = Registers;
        problem.Tape.Evaluate(group, registers);
        var outputs = problem.Tape.Outputs[group];
        for (var i = 0; i < outputs.Length; i++)
        {
            results[i] = registers[outputs[i]];
        }
    }
}
