namespace Goop.Numerics.Complementarity;

/// <summary>
/// A primal-dual point, or a step between two. All but <see cref="X"/> are indexed by function, and all are padded
/// with zeros to whole <see cref="Lanes"/>.
/// </summary>
internal sealed class Iterate(NashProblem problem)
{
    public double[] X { get; } = Lanes.New(problem.VariableCount);

    /// <summary>Zero for a function that is not a row.</summary>
    public double[] Multipliers { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>Zero for a function that is not an inequality.</summary>
    public double[] Slacks { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>How far each soft row has given way.</summary>
    public double[] Stretches { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>The largest product of a slack and its multiplier.</summary>
    public double LargestProduct()
    {
        var largest = 0.0;
        for (var f = 0; f < Slacks.Length; f++)
        {
            largest = double.MaxNative(largest, Slacks[f] * Multipliers[f]);
        }

        return largest;
    }

    public void CopyFrom(Iterate other)
    {
        other.X.CopyTo(X, 0);
        other.Multipliers.CopyTo(Multipliers, 0);
        other.Slacks.CopyTo(Slacks, 0);
        other.Stretches.CopyTo(Stretches, 0);
    }
}
