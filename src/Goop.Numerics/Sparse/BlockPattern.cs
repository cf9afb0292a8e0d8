using System.Runtime.CompilerServices;

namespace Goop.Numerics.Sparse;

/// <summary>
/// The analysis of a sparse matrix, done once: a fill-reducing order of 2 × 2 pivots and the pattern of the factors.
/// An equation with a zero diagonal is paired with one of its variables, which makes a pivot that is safe in any
/// order. An unknown with no partner is padded with a row of the identity.
/// </summary>
internal sealed class BlockPattern
{
    public const int Unpaired = -1;

    private readonly Update[] updates;
    private readonly int[] updateStarts;

    /// <param name="partners">For each unknown, the one that shares its pivot, or <see cref="Unpaired"/>.</param>
    /// <param name="entries">Where the matrix may be non-zero. Repeats and either triangle are fine.</param>
    public BlockPattern(int[] partners, List<(int Row, int Column)> entries, bool isSymmetric, CompileBudget budget)
    {
        IsSymmetric = isSymmetric;
        var order = new PivotOrder(partners, entries, budget);
        (Pivots, Positions) = (order.Pivots, order.Positions);
        Padding = [.. Enumerable.Range(0, BlockCount)
            .Where(block => Pivots[block].IsPadded)
            .Select(block => (Block.Size * block) + 3)];

        // The order has paid for its fill.
        var (rowStarts, rowColumns) = order.FactorRows(CompileBudget.Unlimited);
        ColumnStarts = new int[BlockCount + 1];
        ColumnRows = new int[rowColumns.Length];
        var rowPlaces = TransposeRows(rowStarts, rowColumns);
        updateStarts = new int[BlockCount + 1];
        updates = GroupUpdates(rowStarts, rowColumns, rowPlaces);
    }

    public bool IsSymmetric { get; }

    public Pivot[] Pivots { get; }

    public int BlockCount => Pivots.Length;

    /// <summary>Where each unknown stands in a vector of 2 × <see cref="BlockCount"/> numbers.</summary>
    public int[] Positions { get; }

    /// <summary>The slots of the padding's ones.</summary>
    public int[] Padding { get; }

    /// <summary>The factor's blocks below the diagonal, by columns, rows ascending.</summary>
    public int[] ColumnStarts { get; }

    public int[] ColumnRows { get; }

    /// <summary>
    /// Numbers in a matrix: the diagonal blocks, those below, and unless symmetric those above, transposed.
    /// </summary>
    public int SlotCount => Block.Size * (BlockCount + ((IsSymmetric ? 1 : 2) * ColumnRows.Length));

    /// <summary>Floating-point operations in one factorization, those on padding included.</summary>
    public double Flops => (IsSymmetric ? 1 : 2) * Enumerable.Range(0, BlockCount)
        .Select(column => (double)ColumnStarts[column + 1] - ColumnStarts[column])
        .Sum(count => 8 * count * (count + 1));

    /// <summary>Where an entry is stored; -1 for the half of a symmetric matrix that is not.</summary>
    public int Slot(int row, int column)
    {
        var (i, j) = (Positions[row], Positions[column]);
        if (i < j && IsSymmetric)
        {
            return -1;
        }

        if (i / 2 == j / 2)
        {
            return (Block.Size * (i / 2)) + (i % 2) + (2 * (j % 2));
        }

        var first = BlockCount + (i < j ? ColumnRows.Length : 0);
        (i, j) = (Math.Max(i, j), Math.Min(i, j));
        var start = ColumnStarts[j / 2];
        var place = start + ColumnRows.AsSpan(start..ColumnStarts[(j / 2) + 1]).BinarySearch(i / 2);
        return (Block.Size * (first + place)) + (i % 2) + (2 * (j % 2));
    }

    /// <summary>What the columns before a column take away from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Update> UpdatesOf(int column) =>
        updates.AsSpan(updateStarts[column], updateStarts[column + 1] - updateStarts[column]);

    /// <returns>For each block of the rows, its place in <see cref="ColumnRows"/>.</returns>
    private int[] TransposeRows(int[] rowStarts, int[] rowColumns)
    {
        foreach (var column in rowColumns)
        {
            ColumnStarts[column + 1]++;
        }

        for (var column = 0; column < BlockCount; column++)
        {
            ColumnStarts[column + 1] += ColumnStarts[column];
        }

        int[] next = [.. ColumnStarts];
        var places = new int[rowColumns.Length];
        for (var row = 0; row < BlockCount; row++)
        {
            for (var p = rowStarts[row]; p < rowStarts[row + 1]; p++)
            {
                places[p] = next[rowColumns[p]]++;
                ColumnRows[places[p]] = row;
            }
        }

        return places;
    }

    private Update[] GroupUpdates(int[] rowStarts, int[] rowColumns, int[] places)
    {
        var grouped = new List<Update>();
        for (var column = 0; column < BlockCount; column++)
        {
            for (var p = rowStarts[column]; p < rowStarts[column + 1]; p++)
            {
                var rows = ColumnRows.AsSpan(places[p]..ColumnStarts[rowColumns[p] + 1]);
                if (p > rowStarts[column] && grouped[^1] is { Third: < 0 } last
                    && rows.SequenceEqual(ColumnRows.AsSpan(last.First, last.Length)))
                {
                    grouped[^1] = last.Second < 0 ? last with { Second = places[p] } : last with { Third = places[p] };
                }
                else
                {
                    grouped.Add(new(rows.Length, places[p]));
                }
            }

            updateStarts[column + 1] = grouped.Count;
        }

        return [.. grouped];
    }

    /// <summary>
    /// The ends of up to three columns that have the same rows, as those of a supernode do. Each is given by its first
    /// place in <see cref="ColumnRows"/>, or −1.
    /// </summary>
    internal readonly record struct Update(int Length, int First, int Second = -1, int Third = -1);
}
