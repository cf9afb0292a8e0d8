using System.Numerics;

namespace Goop.Numerics.Complementarity;

internal enum RowKind : byte { Off, Equality, Inequality }

/// <summary>
/// What changes between solves of one <see cref="NashProblem"/>. With the relaxation σ of the moment, a function c
/// that is a row reads
/// <code>c + offset + σ (widening + softness × y)  = 0  or  ≥ 0.</code>
/// </summary>
internal sealed class ProblemData(NashProblem problem)
{
    public RowKind[] Kinds { get; } = new RowKind[problem.FunctionCount];

    /// <summary>Each agent maximizes the weighted sum of its functions.</summary>
    public double[] Weights { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>By variable: a linear term that its agent maximizes as well.</summary>
    public double[] LinearTerms { get; } = Lanes.New(problem.VariableCount);

    public double[] Offsets { get; } = Lanes.New(problem.FunctionCount);

    public double[] Widening { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>A soft row gives way in proportion to its multiplier: it is a quadratic penalty.</summary>
    public double[] Softness { get; } = Lanes.New(problem.FunctionCount);

    /// <summary>
    /// A typical change in each function and variable. Newton's method needs no scaled copy of the problem: units
    /// enter only its norms, its regularization and its start.
    /// </summary>
    public double[] RowUnits { get; } = Lanes.New(problem.FunctionCount, 1);

    public double[] VariableUnits { get; } = Lanes.New(problem.VariableCount, 1);

    /// <summary>Takes every function out of the problem.</summary>
    public void Clear()
    {
        Array.Clear(Kinds);
        Array.Clear(Weights);
        Array.Clear(LinearTerms);
        Array.Clear(Offsets);
        Array.Clear(Widening);
        Array.Clear(Softness);
    }

    /// <summary>Takes a function out of the problem.</summary>
    public void SwitchOff(int function)
    {
        Kinds[function] = RowKind.Off;
        Weights[function] = 0;
        Offsets[function] = 0;
        Widening[function] = 0;
        Softness[function] = 0;
    }

    /// <summary>The largest weight of a function, in its unit; at least 1.</summary>
    public double HeaviestWeight()
    {
        var heaviest = Vector<double>.One;
        for (var i = 0; i < Lanes.Of(Weights).Length; i++)
        {
            heaviest = Vector.MaxNative(heaviest, Vector.Abs(Lanes.Of(Weights)[i]) * Lanes.Of(RowUnits)[i]);
        }

        return Lanes.Largest(heaviest);
    }

    /// <summary>The scaled error in a gradient that rounding in the heaviest function explains.</summary>
    public double ForceRounding() => 1e-14 * HeaviestWeight();

    /// <summary>Becomes the other problem at a relaxation of zero.</summary>
    public void CopyUnrelaxed(ProblemData other)
    {
        other.Kinds.CopyTo(Kinds, 0);
        other.Weights.CopyTo(Weights, 0);
        other.LinearTerms.CopyTo(LinearTerms, 0);
        other.Offsets.CopyTo(Offsets, 0);
        other.RowUnits.CopyTo(RowUnits, 0);
        other.VariableUnits.CopyTo(VariableUnits, 0);
    }
}
