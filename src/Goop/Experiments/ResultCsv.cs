using System.Globalization;
using Goop.Games;
using Goop.Results;

namespace Goop.Experiments;

/// <summary>Results as CSV files in UTF-8. No name of the user's is taken for a formula by a spreadsheet.</summary>
public static class ResultCsv
{
    /// <summary>
    /// One row for each player and step of a solve or a simulation: <c>player</c>, <c>step</c>, <c>t</c>, then its
    /// states, controls and variables. Step 0 holds the initial state and no control.
    /// </summary>
    public static byte[] Trajectories(Game game, IReadOnlyList<PlayerResult> players)
    {
        List<string> names =
        [
            .. players.SelectMany(player => player.States.Keys)
                .Concat(players.SelectMany(player => player.Controls.Keys))
                .Concat(players.SelectMany(player => player.Variables.Keys))
                .Distinct(),
        ];
        IEnumerable<object?> Row(PlayerResult player, int step) =>
            [player.Name, step, TimeAt(step, game.TimeStep), .. names.Select(name => ValueAt(player, name, step))];

        return CsvTable.Write(
            ["player", "step", "t", .. names],
            players.SelectMany(player => Enumerable.Range(0, StepsOf(player) + 1).Select(step => Row(player, step))));
    }

    /// <summary>
    /// One row for each instance of a study: what was drawn, its status and values, and then for each alpha the
    /// baseline's status, distance, values and gaps.
    /// </summary>
    public static byte[] Table(StudyResult result)
    {
        var drawn = result.Instances.Take(1).SelectMany(row => row.Values.Keys).ToList();
        var preferences = PreferenceNames(result);
        var positions = Enumerable.Range(0, preferences.Count).ToList();

        IEnumerable<string> BaselineColumns(BaselineSummary baseline) => preferences
            .SelectMany(name => new[] { $"{name}.value", $"{name}.gap" })
            .Prepend("distance")
            .Prepend("status")
            .Select(column => FormattableString.Invariant($"alpha{baseline.Alpha}.{column}"));

        IEnumerable<object?> BaselineCells(BaselineRow baseline) =>
        [
            baseline.Status,
            baseline.Distance,
            .. positions.Select(baseline.Preferences.ElementAtOrDefault)
                .SelectMany(entry => new[] { entry?.Value, entry?.Gap }),
        ];

        IEnumerable<object?> Row(StudyRow row) =>
        [
            row.Index,
            .. drawn.Select(name => row.Values[name]),
            row.Status,
            row.Equilibria,
            .. positions.Select(position => row.Preferences.ElementAtOrDefault(position)?.Value),
            .. row.Baselines.SelectMany(BaselineCells),
        ];

        return CsvTable.Write(
            [
                "instance", .. drawn, "status", "equilibria",
                .. preferences.Select(name => $"{name}.value"),
                .. result.Baselines.SelectMany(BaselineColumns),
            ],
            result.Instances.Select(Row));
    }

    private static List<string> PreferenceNames(StudyResult result) => result.Baselines is [var baseline, ..]
        ? [.. baseline.Gaps.Select(gap => $"{gap.Player}.{gap.Preference}")]
        : [.. result.Instances.Where(row => row.Preferences.Count > 0).Take(1)
            .SelectMany(row => row.Preferences.Select(entry => $"{entry.Player}.{entry.Preference}"))];

    private static int StepsOf(PlayerResult player) => player.States.Values.Select(series => series.Length - 1)
        .Concat(player.Controls.Values.Select(series => series.Length))
        .DefaultIfEmpty()
        .Max();

    // Fifteen digits turn 3 * 0.1 back into 0.3.
    private static double TimeAt(int step, double timeStep) =>
        double.Parse((step * timeStep).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static double? ValueAt(PlayerResult player, string name, int step) =>
        player.States.TryGetValue(name, out var states) ? states[step]
        : player.Controls.TryGetValue(name, out var controls) && step > 0 ? controls[step - 1]
        : player.Variables.TryGetValue(name, out var value) ? value
        : null;
}
