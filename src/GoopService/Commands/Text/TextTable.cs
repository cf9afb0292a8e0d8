namespace GoopService.Commands.Text;

/// <summary>Plain aligned columns, which read the same on a terminal, in a log and through <c>grep</c>.</summary>
internal static class TextTable
{
    private const int MostRows = 30;
    private const string Gap = "  ";

    /// <summary>No lines for no rows. A column that is empty in every row is left out.</summary>
    public static IReadOnlyList<string> Lines(IReadOnlyList<Column> columns, IEnumerable<string[]> rows)
    {
        var all = rows.ToList();
        var shown = all.Take(MostRows).Select(row => Array.ConvertAll(row, Format.Printable)).ToList();
        var used = columns.Index().Where(column => shown.Any(row => row[column.Index].Length > 0)).ToList();
        shown.Insert(0, [.. columns.Select(column => column.Title)]);
        var widths = columns.Select((_, index) => shown.Max(row => row[index].Length)).ToList();

        string Line(string[] row) => string.Join(Gap, used.Select(column => column.Item.IsNumeric
            ? row[column.Index].PadLeft(widths[column.Index])
            : row[column.Index].PadRight(widths[column.Index]))).TrimEnd();

        string[] rest = all.Count > MostRows ? [$"and {all.Count - MostRows:N0} more, which --json gives"] : [];
        return all.Count == 0 ? [] : [.. shown.Select(Line), .. rest];
    }

    /// <summary>A blank line, a heading, and the tables that have rows, indented.</summary>
    public static IEnumerable<string> Section(string heading, params IEnumerable<IReadOnlyList<string>> tables)
    {
        var body = tables.Where(table => table.Count > 0)
            .SelectMany(table => table.Select(line => Gap + line).Prepend(""))
            .Skip(1)
            .ToList();
        return body.Count == 0 ? [] : ["", heading, .. body];
    }
}

internal sealed record Column(string Title, bool IsNumeric = false)
{
    public static IEnumerable<Column> Numeric(params IEnumerable<string> titles) =>
        titles.Select(title => new Column(title, IsNumeric: true));
}
