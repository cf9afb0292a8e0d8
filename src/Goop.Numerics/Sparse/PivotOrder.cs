using System.Runtime.InteropServices;
using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace Goop.Numerics.Sparse;

/// <summary>Groups a sparse matrix's unknowns into 2 × 2 pivots, and orders those for little fill.</summary>
internal sealed class PivotOrder
{
    // The unknowns that each unknown shares an entry with. Repeats do no harm.
    private readonly int[] neighbourStarts;
    private readonly int[] neighbours;

    /// <param name="partners">For each unknown, the one that shares its pivot, if any.</param>
    public PivotOrder(int[] partners, List<(int Row, int Column)> entries, CompileBudget budget)
    {
        (neighbourStarts, neighbours) = Neighbours(partners.Length, entries);
        Positions = new int[partners.Length];
        Arrange([.. partners.Index()
            .Where(unknown => unknown.Item == BlockPattern.Unpaired || unknown.Item > unknown.Index)
            .Select(unknown => new Pivot(unknown.Index, unknown.Item))]);
        if (Pivots.Length > 2)
        {
            var order = AMD.Generate(Adjacency(), ColumnOrdering.MinimumDegreeAtPlusA)[..Pivots.Length];
            Arrange(Array.ConvertAll(order, block => Pivots[block]));
            Arrange(MergedAndSorted(budget));
        }
    }

    public Pivot[] Pivots { get; private set; } = [];

    /// <summary>Where each unknown stands in a vector of two numbers for each pivot.</summary>
    public int[] Positions { get; }

    /// <summary>A row of the factor is what its entries reach by climbing the elimination tree.</summary>
    public (int[] Starts, int[] Columns) FactorRows(CompileBudget budget)
    {
        var starts = new int[Pivots.Length + 1];
        var columns = new List<int>(neighbours.Length);
        var parents = new int[Pivots.Length];
        var visitedBy = new int[Pivots.Length];
        for (var row = 0; row < Pivots.Length; row++)
        {
            parents[row] = -1;
            visitedBy[row] = row;
            Climb(row, Pivots[row].First);
            Climb(row, Pivots[row].Second);
            starts[row + 1] = columns.Count;
            budget.Allocate(starts[row + 1] - starts[row]);
        }

        return (starts, [.. columns]);

        void Climb(int row, int unknown)
        {
            foreach (var other in NeighboursOf(unknown))
            {
                for (var k = Positions[other] / 2; k < row && visitedBy[k] != row; k = parents[k])
                {
                    parents[k] = parents[k] < 0 ? row : parents[k];
                    visitedBy[k] = row;
                    columns.Add(k);
                }
            }
        }
    }

    private static (int[] Starts, int[] Neighbours) Neighbours(int count, List<(int Row, int Column)> entries)
    {
        var starts = new int[count + 1];
        foreach (var (row, column) in entries)
        {
            starts[row]++;
            starts[column]++;
        }

        for (var i = 0; i < count; i++)
        {
            starts[i + 1] += starts[i];
        }

        // Each list fills from its end, which leaves its start behind.
        var neighbours = new int[starts[count]];
        foreach (var (row, column) in entries)
        {
            neighbours[--starts[row]] = column;
            neighbours[--starts[column]] = row;
        }

        return (starts, neighbours);
    }

    private ReadOnlySpan<int> NeighboursOf(int unknown) => unknown == BlockPattern.Unpaired
        ? []
        : neighbours.AsSpan(neighbourStarts[unknown]..neighbourStarts[unknown + 1]);

    private void Arrange(Pivot[] pivots)
    {
        Pivots = pivots;
        for (var block = 0; block < pivots.Length; block++)
        {
            Positions[pivots[block].First] = 2 * block;
            if (!pivots[block].IsPadded)
            {
                Positions[pivots[block].Second] = (2 * block) + 1;
            }
        }
    }

    /// <summary>
    /// Two single unknowns of one supernode share a block, which saves their padding and adds no fill. The pivots then
    /// go by their height in the elimination tree: neighbours are independent, and the processor overlaps them.
    /// </summary>
    private Pivot[] MergedAndSorted(CompileBudget budget)
    {
        var (parents, counts) = EliminationTree(budget);
        var (heights, waiting) = (new int[Pivots.Length], new int[Pivots.Length]);
        Pivot?[] merged = [.. Pivots];
        Array.Fill(waiting, -1);
        for (var block = 0; block < Pivots.Length; block++)
        {
            var (single, parent) = (waiting[block], parents[block]);
            if (Pivots[block].IsPadded && single >= 0)
            {
                merged[block] = new(Pivots[single].First, Pivots[block].First, IsSequential: true);
                (merged[single], single) = (null, -1);
            }
            else if (Pivots[block].IsPadded)
            {
                single = block;
            }

            if (parent >= 0)
            {
                heights[parent] = Math.Max(heights[parent], heights[block] + 1);
                waiting[parent] = counts[parent] == counts[block] - 1 && single >= 0 ? single : waiting[parent];
            }
        }

        var keys = new long[merged.Length];
        for (var block = 0; block < keys.Length; block++)
        {
            keys[block] = merged[block] is null ? long.MaxValue : ((long)heights[block] << 32) + block;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys[..merged.Count(pivot => pivot is not null)], key => merged[(int)key]!.Value);
    }

    /// <returns>By pivot: its parent or −1, and the number of blocks below it.</returns>
    private (int[] Parents, int[] Counts) EliminationTree(CompileBudget budget)
    {
        var (starts, columns) = FactorRows(budget);
        var (parents, counts) = (new int[Pivots.Length], new int[Pivots.Length]);
        Array.Fill(parents, -1);
        for (var row = Pivots.Length - 1; row >= 0; row--)
        {
            foreach (var column in columns.AsSpan(starts[row]..starts[row + 1]))
            {
                parents[column] = row;
                counts[column]++;
            }
        }

        return (parents, counts);
    }

    /// <summary>The pattern of the blocks, without repeats.</summary>
    private SparseMatrix Adjacency()
    {
        var (count, rows) = (Pivots.Length, new List<int>(neighbours.Length));
        var (starts, seenIn) = (new int[count + 1], new int[count]);
        Array.Fill(seenIn, -1);
        for (var block = 0; block < count; block++)
        {
            Link(block, [Pivots[block].First]);
            Link(block, NeighboursOf(Pivots[block].First));
            Link(block, NeighboursOf(Pivots[block].Second));
            CollectionsMarshal.AsSpan(rows)[starts[block]..].Sort();
            starts[block + 1] = rows.Count;
        }

        return new(count, count, new double[rows.Count], [.. rows], starts);

        void Link(int block, ReadOnlySpan<int> unknowns)
        {
            foreach (var unknown in unknowns)
            {
                var row = Positions[unknown] / 2;
                if (seenIn[row] != block)
                {
                    seenIn[row] = block;
                    rows.Add(row);
                }
            }
        }
    }
}

/// <summary>The unknowns of one 2 × 2 pivot.</summary>
/// <param name="IsSequential">
/// Whether they are two 1 × 1 pivots, taken in turn. Their block may be too ill-conditioned to invert as a whole.
/// </param>
internal readonly record struct Pivot(int First, int Second, bool IsSequential = false)
{
    public bool IsPadded => Second == BlockPattern.Unpaired;
}
