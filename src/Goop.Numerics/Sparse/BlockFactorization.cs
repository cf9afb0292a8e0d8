using System.Runtime.Intrinsics;

namespace Goop.Numerics.Sparse;

/// <summary>
/// Left-looking LU with the static 2 × 2 pivots of a <see cref="BlockPattern"/>; for a symmetric matrix it does half
/// the work and is LDLᵀ. Factoring and solving allocate nothing.
/// </summary>
internal sealed unsafe class BlockFactorization
{
    private readonly BlockPattern pattern;
    private readonly AlignedBlocks lower;

    // The blocks of U, transposed, so that they share the pattern of L.
    private readonly AlignedBlocks upper;
    private readonly AlignedBlocks inversePivots;
    private readonly AlignedBlocks work;
    private readonly double[] permuted;

    public BlockFactorization(BlockPattern pattern)
    {
        this.pattern = pattern;
        lower = new(pattern.ColumnRows.Length);
        upper = new(pattern.ColumnRows.Length);
        inversePivots = new(pattern.BlockCount);
        work = new(pattern.BlockCount);
        permuted = new double[2 * pattern.BlockCount];
    }

    /// <summary>For a symmetric matrix, the number of its negative eigenvalues.</summary>
    public int NegativePivots { get; private set; }

    /// <param name="matrix">Entries at the pattern's slots, the padding's ones included.</param>
    /// <returns>False when a pivot is singular or not finite.</returns>
    public bool TryFactor(double[] matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, pattern.SlotCount);
        NegativePivots = 0;
        fixed (double* entries = matrix)
        {
            var diagonal = (Vector256<double>*)entries;
            var below = diagonal + pattern.BlockCount;
            var above = below + pattern.ColumnRows.Length;
            for (var column = 0; column < pattern.BlockCount; column++)
            {
                if (!pattern.IsSymmetric)
                {
                    UpdateColumn(column, above, upper.First, lower.First);
                    Gather(column, upper.First);
                }

                work.First[column] = diagonal[column];
                UpdateColumn(column, below, lower.First, upper.First);
                if (pattern.IsSymmetric)
                {
                    Gather(column, upper.First);
                }

                if (!TryPivot(column))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> vector)
    {
        var positions = pattern.Positions;
        Array.Clear(permuted);
        for (var i = 0; i < positions.Length; i++)
        {
            permuted[positions[i]] = vector[i];
        }

        fixed (double* numbers = permuted)
        fixed (int* starts = pattern.ColumnStarts, rows = pattern.ColumnRows)
        {
            SubstituteForward((Vector128<double>*)numbers, starts, rows);
            SubstituteBack((Vector128<double>*)numbers, starts, rows);
        }

        for (var i = 0; i < positions.Length; i++)
        {
            vector[i] = permuted[positions[i]];
        }
    }

    /// <summary>Leaves in the work column the matrix's column less what the columns before it take away.</summary>
    private void UpdateColumn(int column, Vector256<double>* matrix, Vector256<double>* left, Vector256<double>* right)
    {
        var sums = work.First;
        fixed (int* starts = pattern.ColumnStarts, rows = pattern.ColumnRows)
        fixed (int* earlierColumns = pattern.RowColumns, places = pattern.RowPlaces)
        {
            for (nint q = starts[column], end = starts[column + 1]; q < end; q++)
            {
                sums[rows[q]] = matrix[q];
            }

            for (nint p = pattern.RowStarts[column], last = pattern.RowStarts[column + 1]; p < last; p++)
            {
                var factor = new Block.TransposedFactor(-right[places[p]]);
                for (nint q = places[p], end = starts[earlierColumns[p] + 1]; q < end; q++)
                {
                    var sum = sums + rows[q];
                    *sum = factor.MultiplyAdd(left[q], *sum);
                }
            }
        }
    }

    private void Gather(int column, Vector256<double>* target)
    {
        var rows = pattern.ColumnRows;
        for (int q = pattern.ColumnStarts[column], end = pattern.ColumnStarts[column + 1]; q < end; q++)
        {
            target[q] = work.First[rows[q]];
        }
    }

    private bool TryPivot(int column)
    {
        var pivot = work.First[column];
        if (pattern.IsSymmetric)
        {
            // Rounding makes the two off-diagonal entries differ, and the difference would grow from pivot to pivot.
            pivot = 0.5 * (pivot + Block.Transpose(pivot));
        }

        var determinant = Block.Determinant(pivot);
        if (!double.IsNormal(determinant))
        {
            return false;
        }

        NegativePivots += Block.NegativeEigenvalues(pivot, determinant);
        inversePivots.First[column] = Block.Inverse(pivot, determinant);
        var factor = new Block.TransposedFactor(Block.Transpose(inversePivots.First[column]));
        var rows = pattern.ColumnRows;
        for (int q = pattern.ColumnStarts[column], end = pattern.ColumnStarts[column + 1]; q < end; q++)
        {
            lower.First[q] = factor.MultiplyAdd(work.First[rows[q]], Vector256<double>.Zero);
        }

        return true;
    }

    private void SubstituteForward(Vector128<double>* x, int* starts, int* rows)
    {
        var blocks = lower.First;
        for (nint column = 0, count = pattern.BlockCount; column < count; column++)
        {
            var known = x[column];
            for (nint q = starts[column], end = starts[column + 1]; q < end; q++)
            {
                x[rows[q]] -= Block.Multiply(blocks[q], known);
            }
        }
    }

    private void SubstituteBack(Vector128<double>* x, int* starts, int* rows)
    {
        var blocks = upper.First;
        for (nint column = pattern.BlockCount - 1; column >= 0; column--)
        {
            var products = Vector256<double>.Zero;
            for (nint q = starts[column + 1] - 1, start = starts[column]; q >= start; q--)
            {
                products = Vector256.MultiplyAddEstimate(blocks[q], Vector256.Create(x[rows[q]]), products);
            }

            var sums = Block.Transpose(products);
            x[column] = Block.Multiply(inversePivots.First[column], x[column] - sums.GetLower() - sums.GetUpper());
        }
    }
}
