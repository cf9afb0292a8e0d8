namespace Goop.Numerics.Complementarity;

/// <summary>A primal-dual point, or a step between two. All but <see cref="X"/> are indexed by function.</summary>
internal sealed class Iterate(NashProblem problem)
{
    public double[] X { get; } = new double[problem.VariableCount];

    /// <summary>Zero for a function that is not a row.</summary>
    public double[] Multipliers { get; } = new double[problem.FunctionCount];

    /// <summary>Zero for a function that is not an inequality.</summary>
    public double[] Slacks { get; } = new double[problem.FunctionCount];

    /// <summary>How far each soft row has given way.</summary>
    public double[] Stretches { get; } = new double[problem.FunctionCount];

    /// <summary>The largest product of a slack and its multiplier.</summary>
    public double LargestProduct() => Slacks.Select((slack, f) => slack * Multipliers[f]).DefaultIfEmpty().Max();

    public void CopyFrom(Iterate other)
    {
        other.X.CopyTo(X, 0);
        other.Multipliers.CopyTo(Multipliers, 0);
        other.Slacks.CopyTo(Slacks, 0);
        other.Stretches.CopyTo(Stretches, 0);
    }
}
