namespace Goop.Games;

/// <summary>Where the entries of a list, or of a list of lists, lie among consecutive positions.</summary>
/// <param name="Start">The position of its first entry.</param>
/// <param name="Length">The number of entries, those of all its rows included.</param>
/// <param name="Rows">Null for a plain list.</param>
internal sealed record ArrayLayout(int Start, int Length, IReadOnlyList<ArrayLayout>? Rows = null)
{
    /// <summary>The greatest first index.</summary>
    public int Count => Rows?.Count ?? Length;

    public static ArrayLayout Rectangular(int start, ReadOnlySpan<int> sizes)
    {
        if (sizes is [var length])
        {
            return new(start, length);
        }

        var rows = new ArrayLayout[sizes[0]];
        var next = start;
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = Rectangular(next, sizes[1..]);
            next += rows[i].Length;
        }

        return new(start, next - start, rows);
    }

    /// <summary>The name of each entry in order, such as <c>ship[1,3]</c>.</summary>
    public IEnumerable<string> Names(string name) => Indices().Select(indices => $"{name}[{indices}]");

    /// <summary>The indices of each entry in order, such as <c>1,3</c>.</summary>
    public IEnumerable<string> Indices() =>
        Rows?.SelectMany((row, i) => row.Indices().Select(rest => $"{i + 1},{rest}"))
        ?? Enumerable.Range(1, Length).Select(i => $"{i}");

    public bool HasShapeOf(ArrayLayout other) => Count == other.Count && (Rows, other.Rows) switch
    {
        (null, null) => true,
        ({ } own, { } others) => own.Zip(others).All(pair => pair.First.HasShapeOf(pair.Second)),
        _ => false,
    };
}
