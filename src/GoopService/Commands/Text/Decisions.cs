using Goop.Results;

namespace GoopService.Commands.Text;

/// <summary>What one player does: its numbers, and the ends and range of each series.</summary>
internal static class Decisions
{
    public static IEnumerable<IReadOnlyList<string>> Of(PlayerResult player) =>
    [
        TextTable.Lines(
            [new("Variable"), .. Column.Numeric("Value")],
            player.Variables.Select(variable => new[] { variable.Key, Format.Number(variable.Value) })),
        TextTable.Lines(
            [new("Over time"), .. Column.Numeric("First", "Last", "Least", "Most")],
            player.States.Concat(player.Controls).Where(series => series.Value.Length > 0).Select(Row)),
    ];

    private static string[] Row(KeyValuePair<string, double[]> series)
    {
        var (name, values) = series;
        double?[] figures = [values[0], values[^1], values.Min(), values.Max()];
        return [name, .. figures.Select(Format.Number)];
    }
}
