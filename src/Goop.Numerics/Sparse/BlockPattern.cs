using System.Runtime.CompilerServices;
using CSparse;
using CSparse.Double;
using CSparse.Ordering;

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
        Positions = new int[partners.Length];
        for (var i = 0; i < partners.Length; i++)
        {
            var isSecond = partners[i] != Unpaired && partners[i] < i;
            Positions[i] = isSecond ? Positions[partners[i]] + 1 : 2 * BlockCount++;
        }

        var adjacency = Adjacency(entries);
        var order = BlockCount > 2
            ? AMD.Generate(adjacency, ColumnOrdering.MinimumDegreeAtPlusA)[..BlockCount]
            : [.. Enumerable.Range(0, BlockCount)];
        order = LeavesFirst(adjacency, order);
        var ranks = Permutation.Invert(order);
        for (var i = 0; i < Positions.Length; i++)
        {
            Positions[i] = (2 * ranks[Positions[i] / 2]) + (Positions[i] % 2);
        }

        Padding = [.. Positions.Where((_, i) => partners[i] == Unpaired).Select(first => (2 * first) + 3)];
        var (rowStarts, rowColumns) = FactorRows(adjacency, order, ranks, budget);
        ColumnStarts = new int[BlockCount + 1];
        ColumnRows = new int[rowColumns.Length];
        var rowPlaces = TransposeRows(rowStarts, rowColumns);
        updateStarts = new int[BlockCount + 1];
        updates = GroupUpdates(rowStarts, rowColumns, rowPlaces);
    }

    public bool IsSymmetric { get; }

    public int BlockCount { get; }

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
        if (i / 2 == j / 2)
        {
            return (Block.Size * (i / 2)) + (i % 2) + (2 * (j % 2));
        }

        if (i < j && IsSymmetric)
        {
            return -1;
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

    /// <summary>
    /// An equivalent order, by height in the elimination tree. Pivots that follow each other are then independent,
    /// so the processor need not wait for one before it starts the next.
    /// </summary>
    private static int[] LeavesFirst(SparseMatrix adjacency, int[] order)
    {
        var ranks = Permutation.Invert(order);
        var (ancestors, heights) = (new int[order.Length], new int[order.Length]);
        for (var row = 0; row < order.Length; row++)
        {
            ancestors[row] = row;
            for (var p = adjacency.ColumnPointers[order[row]]; p < adjacency.ColumnPointers[order[row] + 1]; p++)
            {
                // Liu's algorithm, with path compression.
                for (var k = ranks[adjacency.RowIndices[p]]; k < row; (ancestors[k], k) = (row, ancestors[k]))
                {
                    heights[row] = Math.Max(heights[row], heights[k] + 1);
                }
            }
        }

        return [.. order.OrderBy(block => heights[ranks[block]])];
    }

    private SparseMatrix Adjacency(List<(int Row, int Column)> entries)
    {
        var links = new CSparse.Storage.CoordinateStorage<double>(
            BlockCount, BlockCount, (2 * entries.Count) + BlockCount + 1);
        for (var block = 0; block < BlockCount; block++)
        {
            links.At(block, block, 1);
        }

        foreach (var (row, column) in entries)
        {
            links.At(Positions[row] / 2, Positions[column] / 2, 1);
            links.At(Positions[column] / 2, Positions[row] / 2, 1);
        }

        return (SparseMatrix)SparseMatrix.OfIndexed(links);
    }

    /// <summary>A row of the factor is what its entries reach by climbing the elimination tree.</summary>
    private (int[] Starts, int[] Columns) FactorRows(
        SparseMatrix adjacency, int[] order, int[] ranks, CompileBudget budget)
    {
        var starts = new int[BlockCount + 1];
        var columns = new List<int>();
        var parents = new int[BlockCount];
        var visitedBy = new int[BlockCount];
        for (var row = 0; row < BlockCount; row++)
        {
            parents[row] = -1;
            visitedBy[row] = row;
            for (var p = adjacency.ColumnPointers[order[row]]; p < adjacency.ColumnPointers[order[row] + 1]; p++)
            {
                for (var k = ranks[adjacency.RowIndices[p]]; k < row && visitedBy[k] != row; k = parents[k])
                {
                    parents[k] = parents[k] < 0 ? row : parents[k];
                    visitedBy[k] = row;
                    columns.Add(k);
                }
            }

            starts[row + 1] = columns.Count;
            budget.Allocate(starts[row + 1] - starts[row]);
        }

        return (starts, [.. columns]);
    }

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
