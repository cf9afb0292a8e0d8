using Goop.Experiments;

namespace GoopService.Commands.Text;

/// <summary>A study for a reader: how the values spread, what failed, and what each baseline loses.</summary>
internal static class StudyTables
{
    public static IEnumerable<string> Of(StudyResult result) =>
    [
        .. TextTable.Section("Values over the instances with an answer", Values(result)),
        .. TextTable.Section("Instances without an answer", Failures(result)),
        .. BrokenTable.Of("In instances", result.Instances.Select(row => (row.Index, row.Broken))),
        .. TextTable.Section("Weighted baselines: their value minus the equilibrium's", Gaps(result)),
    ];

    // Two preferences of a player may have one name, so they are told apart by their place.
    private static IReadOnlyList<string> Values(StudyResult result) => TextTable.Lines(
        [new("Player"), new("Preference"), .. Column.Numeric("Mean", "Least", "Most")],
        result.Instances.SelectMany(row => row.Preferences.Index())
            .GroupBy(entry => entry.Index, entry => entry.Item)
            .Select(values => new[]
            {
                values.First().Player,
                values.First().Preference,
                Format.Number(values.Average(entry => entry.Value)),
                Format.Number(values.Min(entry => entry.Value)),
                Format.Number(values.Max(entry => entry.Value)),
            }));

    private static IReadOnlyList<string> Failures(StudyResult result) => TextTable.Lines(
        [.. Column.Numeric("Instance"), new("Status"), new("Values")],
        result.Instances.Where(row => !row.Status.IsAnswer()).Select(row => new[]
        {
            $"{row.Index}",
            Format.Word(row.Status),
            string.Join(", ", row.Values.Select(drawn => $"{drawn.Key} = {Format.Number(drawn.Value)}")),
        }));

    private static IReadOnlyList<string> Gaps(StudyResult result) => TextTable.Lines(
        [.. Column.Numeric("Alpha", "Compared"), new("Player"), new("Preference"), .. Column.Numeric("Mean gap")],
        from baseline in result.Baselines
        from gap in baseline.Gaps
        select new[]
        {
            $"{baseline.Alpha:g5}", $"{baseline.Compared}", gap.Player, gap.Preference, Format.Number(gap.Mean),
        });
}
