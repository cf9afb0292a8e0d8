using System.Runtime.CompilerServices;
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

    // For a sequential pivot, the multiple of its first row that is taken from its second.
    private readonly double[] eliminators;

    public BlockFactorization(BlockPattern pattern)
    {
        this.pattern = pattern;
        lower = new(pattern.ColumnRows.Length);
        upper = new(pattern.ColumnRows.Length);
        inversePivots = new(pattern.BlockCount);
        work = new(pattern.BlockCount);
        eliminators = new double[pattern.BlockCount];
        permuted = new double[2 * pattern.BlockCount];
    }

    /// <summary>For a symmetric matrix, the number of its negative eigenvalues.</summary>
    public int NegativePivots { get; private set; }

    /// <param name="matrix">Entries at the pattern's slots, the padding's ones included.</param>
    /// <returns>False when a pivot is singular or not finite.</returns>
    public bool TryFactor(double[] matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Length, pattern.SlotCount);
        fixed (double* entries = matrix)
        fixed (int* starts = pattern.ColumnStarts, rows = pattern.ColumnRows)
        {
            return TryFactor((Vector256<double>*)entries, starts, rows);
        }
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

    private bool TryFactor(Vector256<double>* diagonal, int* starts, int* rows)
    {
        var below = diagonal + pattern.BlockCount;
        var above = below + pattern.ColumnRows.Length;
        var (isSymmetric, negativePivots) = (pattern.IsSymmetric, 0);
        Vector256<double>* sums = work.First, scaled = lower.First, inverses = inversePivots.First;
        var pivots = pattern.Pivots;
        var unscaled = isSymmetric ? upper.First : scaled;
        for (int column = 0, count = pattern.BlockCount; column < count; column++)
        {
            nint start = starts[column], end = starts[column + 1];
            var updates = pattern.UpdatesOf(column);
            if (!isSymmetric)
            {
                UpdateColumn(updates, start, end, above, upper.First, scaled, rows);
                for (var q = start; q < end; q++)
                {
                    upper.First[q] = sums[rows[q]];
                }
            }

            sums[column] = diagonal[column];
            UpdateColumn(updates, start, end, below, scaled, upper.First, rows);

            // Only the lower half of a symmetric matrix is stored.
            var pivot = isSymmetric ? Block.FromLowerHalf(sums[column]) : sums[column];
            var backward = 0.0;
            if (pivots[column].IsSequential)
            {
                backward = pivot[2] / pivot[0];
                pivot = Diagonalize(column, pivot, backward);
            }

            var determinant = Block.Determinant(pivot);
            if (!double.IsNormal(determinant))
            {
                return false;
            }

            negativePivots += Block.NegativeEigenvalues(pivot, determinant);
            var (adjugate, reciprocal) = (Block.Adjugate(pivot), Vector256.Create(1 / determinant));
            inverses[column] = Block.LessSecondRow(adjugate * reciprocal, backward);
            var factor = new Block.TransposedFactor(Block.Transpose(adjugate));
            for (var q = start; q < end; q++)
            {
                var block = unscaled[q] = sums[rows[q]];
                scaled[q] = factor.Multiply(block) * reciprocal;
            }
        }

        NegativePivots = negativePivots;
        return true;
    }

    /// <summary>Eliminates the first unknown of a sequential pivot from its second row and column.</summary>
    /// <param name="backward">The multiple of the first column that is taken from the second.</param>
    private Vector256<double> Diagonalize(int column, Vector256<double> pivot, double backward)
    {
        var forward = eliminators[column] = pivot[1] / pivot[0];
        var rows = pattern.ColumnRows;
        for (int q = pattern.ColumnStarts[column], end = pattern.ColumnStarts[column + 1]; q < end; q++)
        {
            work.First[rows[q]] = Block.LessFirstColumn(work.First[rows[q]], backward);
            if (!pattern.IsSymmetric)
            {
                upper.First[q] = Block.LessFirstColumn(upper.First[q], forward);
            }
        }

        return Vector256.Create(pivot[0], 0, 0, pivot[3] - (forward * pivot[2]));
    }

    /// <summary>Leaves in the work column the matrix's column less what the columns before it take away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void UpdateColumn(
        ReadOnlySpan<BlockPattern.Update> updates,
        nint start,
        nint end,
        Vector256<double>* matrix,
        Vector256<double>* left,
        Vector256<double>* right,
        int* rows)
    {
        var sums = work.First;
        for (var q = start; q < end; q++)
        {
            sums[rows[q]] = matrix[q];
        }

        foreach (ref readonly var update in updates)
        {
            Subtract(in update, sums, rows + update.First, left, right);
        }
    }

    /// <summary>Several columns in one pass, so that each sum is loaded and stored once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Subtract(
        in BlockPattern.Update update,
        Vector256<double>* sums,
        int* rows,
        Vector256<double>* left,
        Vector256<double>* right)
    {
        nint length = update.Length;
        var first = left + update.First;
        var a = new Block.TransposedFactor(right[update.First]);
        if (update.Second < 0)
        {
            for (nint i = 0; i < length; i++)
            {
                sums[rows[i]] -= a.Multiply(first[i]);
            }

            return;
        }

        var second = left + update.Second;
        var b = new Block.TransposedFactor(right[update.Second]);
        if (update.Third < 0)
        {
            for (nint i = 0; i < length; i++)
            {
                sums[rows[i]] -= b.MultiplyAdd(second[i], a.Multiply(first[i]));
            }

            return;
        }

        var third = left + update.Third;
        var c = new Block.TransposedFactor(right[update.Third]);
        for (nint i = 0; i < length; i++)
        {
            sums[rows[i]] -= c.MultiplyAdd(third[i], b.MultiplyAdd(second[i], a.Multiply(first[i])));
        }
    }

    private void SubstituteForward(Vector128<double>* x, int* starts, int* rows)
    {
        var blocks = lower.First;
        for (nint column = 0, count = pattern.BlockCount; column < count; column++)
        {
            if (eliminators[column] is not 0 and var multiple)
            {
                x[column] -= Vector128.Create(0, multiple * x[column][0]);
            }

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
