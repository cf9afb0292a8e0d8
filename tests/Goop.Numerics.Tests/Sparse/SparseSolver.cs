using Goop.Numerics.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace Goop.Numerics.Tests.Sparse;

/// <summary>The sparse factorization behind the dense matrices that MathNet solves.</summary>
internal sealed class SparseSolver
{
    private readonly List<(int Row, int Column)> entries;
    private readonly BlockFactorization factors;

    /// <param name="shape">Its non-zero entries are those that any matrix to be factored may have.</param>
    /// <param name="pairs">The unknowns that share a pivot.</param>
    public SparseSolver(Matrix<double> shape, params (int First, int Second)[] pairs)
    {
        int[] partners = [.. Enumerable.Repeat(BlockPattern.Unpaired, shape.RowCount)];
        foreach (var (first, second) in pairs)
        {
            (partners[first], partners[second]) = (second, first);
        }

        entries = [.. from entry in shape.EnumerateIndexed() where entry.Item3 != 0 select (entry.Item1, entry.Item2)];
        Pattern = new(partners, entries, shape.IsSymmetric(), CompileBudget.Unlimited);
        factors = new(Pattern);
    }

    public BlockPattern Pattern { get; }

    public int NegativePivots => factors.NegativePivots;

    public bool TryFactor(Matrix<double> matrix)
    {
        var slots = new double[Pattern.SlotCount];
        foreach (var slot in Pattern.Padding)
        {
            slots[slot] = 1;
        }

        foreach (var (row, column) in entries)
        {
            if (Pattern.Slot(row, column) is var slot and >= 0)
            {
                slots[slot] = matrix[row, column];
            }
        }

        return factors.TryFactor(slots);
    }

    public double[] Solve(double[] side)
    {
        double[] solution = [.. side];
        factors.Solve(solution);
        return solution;
    }
}
