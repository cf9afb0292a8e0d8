namespace Goop.Numerics.Sparse;

/// <summary>
/// Some entries of a sparse matrix whose numbers are kept elsewhere. Rows here have one to three entries, so a flat
/// list beats a loop for each row: it has no branch to mispredict.
/// </summary>
internal sealed unsafe class SparseRows
{
    private readonly Entry[] entries;
    private readonly Entry extent;

    public SparseRows(Entry[] entries)
    {
        this.entries = Interleaved(entries);
        foreach (var (row, column, place) in entries)
        {
            extent = new(
                Math.Max(extent.Row, row + 1), Math.Max(extent.Column, column + 1), Math.Max(extent.Place, place + 1));
        }
    }

    /// <summary>byRow += A × byColumn.</summary>
    public void AddProduct(double[] numbers, double[] byColumn, double[] byRow)
    {
        Check(numbers, byRow, byColumn);
        fixed (double* a = numbers, x = byColumn, sums = byRow)
        {
            foreach (ref var entry in entries.AsSpan())
            {
                sums[entry.Row] += a[entry.Place] * x[entry.Column];
            }
        }
    }

    /// <summary>byRow += |A| × |byColumn|: how large the terms of a product are.</summary>
    public void AddMagnitudes(double[] numbers, double[] byColumn, double[] byRow)
    {
        Check(numbers, byRow, byColumn);
        fixed (double* a = numbers, x = byColumn, sums = byRow)
        {
            foreach (ref var entry in entries.AsSpan())
            {
                sums[entry.Row] += Math.Abs(a[entry.Place] * x[entry.Column]);
            }
        }
    }

    /// <summary>byColumn += Aᵀ × byRow.</summary>
    public void AddTransposedProduct(double[] numbers, double[] byRow, double[] byColumn)
    {
        Check(numbers, byRow, byColumn);
        fixed (double* a = numbers, y = byRow, sums = byColumn)
        {
            foreach (ref var entry in entries.AsSpan())
            {
                sums[entry.Column] += a[entry.Place] * y[entry.Row];
            }
        }
    }

    /// <summary>The same, magnitudes += |Aᵀ| × |byRow|, and rowSizes += |A| × |point|, in one pass.</summary>
    public void AddTransposedProduct(
        double[] numbers, double[] byRow, double[] byColumn, double[] magnitudes, double[] point, double[] rowSizes)
    {
        Check(numbers, byRow, byColumn);
        Check(numbers, rowSizes, magnitudes);
        Check(numbers, rowSizes, point);
        fixed (double* a = numbers, y = byRow, sums = byColumn, sizes = magnitudes, x = point, terms = rowSizes)
        {
            foreach (ref var entry in entries.AsSpan())
            {
                var (row, column, number) = ((nint)entry.Row, (nint)entry.Column, a[entry.Place]);
                var term = number * y[row];
                sums[column] += term;
                sizes[column] += Math.Abs(term);
                terms[row] += Math.Abs(number * x[column]);
            }
        }
    }

    /// <summary>Neighbours in one row would each wait for the other's sum, so square tiles are transposed.</summary>
    private static Entry[] Interleaved(Entry[] entries)
    {
        const int Side = 16;
        Entry[] interleaved = [.. entries];
        for (var tile = 0; tile + (Side * Side) <= entries.Length; tile += Side * Side)
        {
            for (var i = 0; i < Side * Side; i++)
            {
                interleaved[tile + i] = entries[tile + (i % Side * Side) + (i / Side)];
            }
        }

        return interleaved;
    }

    private void Check(double[] numbers, double[] byRow, double[] byColumn)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(numbers.Length, extent.Place);
        ArgumentOutOfRangeException.ThrowIfLessThan(byRow.Length, extent.Row);
        ArgumentOutOfRangeException.ThrowIfLessThan(byColumn.Length, extent.Column);
    }

    /// <param name="Place">Where its number is.</param>
    internal readonly record struct Entry(int Row, int Column, int Place);
}
