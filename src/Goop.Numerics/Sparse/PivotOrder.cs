using CSparse;
using CSparse.Double;
using CSparse.Ordering;
using CSparse.Storage;

namespace Goop.Numerics.Sparse;

/// <summary>Groups a sparse matrix's unknowns into 2 × 2 pivots, and orders those for little fill.</summary>
internal sealed class PivotOrder
{
    private readonly List<(int Row, int Column)> entries;

    /// <param name="partners">For each unknown, the one that shares its pivot, if any.</param>
    public PivotOrder(int[] partners, List<(int Row, int Column)> entries, CompileBudget budget)
    {
        this.entries = entries;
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
        var adjacency = Adjacency();
        var starts = new int[Pivots.Length + 1];
        var columns = new List<int>();
        var parents = new int[Pivots.Length];
        var visitedBy = new int[Pivots.Length];
        for (var row = 0; row < Pivots.Length; row++)
        {
            parents[row] = -1;
            visitedBy[row] = row;
            for (var p = adjacency.ColumnPointers[row]; p < adjacency.ColumnPointers[row + 1]; p++)
            {
                for (var k = adjacency.RowIndices[p]; k < row && visitedBy[k] != row; k = parents[k])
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

        return [.. merged.Index().OrderBy(pivot => heights[pivot.Index]).Select(pivot => pivot.Item).OfType<Pivot>()];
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

    private SparseMatrix Adjacency()
    {
        var count = Pivots.Length;
        var links = new CoordinateStorage<double>(count, count, (2 * entries.Count) + count + 1);
        for (var block = 0; block < count; block++)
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
}

/// <summary>The unknowns of one 2 × 2 pivot.</summary>
/// <param name="IsSequential">
/// Whether they are two 1 × 1 pivots, taken in turn. Their block may be too ill-conditioned to invert as a whole.
/// </param>
internal readonly record struct Pivot(int First, int Second, bool IsSequential = false)
{
    public bool IsPadded => Second == BlockPattern.Unpaired;
}
