using Goop.Results;
using MathNet.Numerics.Statistics;

namespace Goop.Experiments;

/// <summary>The statistics of a study's rows.</summary>
internal static class StudySummary
{
    public static StudyResult Of(Study study, IEnumerable<StudyRow> rows)
    {
        // Summing in the order of the indices gives the same digits however the work was spread.
        var done = rows.Where(row => row.Status != SolveStatus.Cancelled)
            .DistinctBy(row => row.Index)
            .OrderBy(row => row.Index)
            .ToList();
        var solved = done.Count(row => row.Status == SolveStatus.Solved);
        var (status, message) = Verdict(done, solved, study.Count);
        var baselines = study.Alphas.Select((alpha, position) =>
            Baseline(study, alpha, [.. done.Select(row => row.Baselines[position])]));
        message += study.ReportsVariables ? "" : " The rows leave out variables and outputs, which would be too many.";
        return new(status, message, solved, study.Count, done, [.. baselines]);
    }

    private static (SolveStatus, string) Verdict(List<StudyRow> done, int solved, int total)
    {
        if (done.Count < total)
        {
            return (SolveStatus.Cancelled, $"Stopped after {done.Count} of {total} instances, with {solved} solved.");
        }

        var tally = $"Solved {solved} of {total} instances.";
        var failed = done.Where(row => !row.Status.IsAnswer()).ToList();
        if (failed is [var first, ..])
        {
            var isOneCause = failed.All(row => row.Status == first.Status);
            return (
                isOneCause ? first.Status : SolveStatus.NotConverged,
                $"{tally} The first without an answer is instance {first.Index}: {first.Message}");
        }

        if (done.FindAll(row => row.Status == SolveStatus.Relaxed) is [_, ..] relaxed)
        {
            var (index, broken) = BrokenConstraint.Worst(relaxed.Select(row => (row.Index, row.Broken)));
            var worst = broken is null ? "" : $" Instance {index} breaks most: {broken.Describe()}.";
            return (SolveStatus.Relaxed, $"{tally} Constraints were relaxed in {relaxed.Count}.{worst}");
        }

        return solved == total
            ? (SolveStatus.Solved, tally)
            : (SolveStatus.Converged, $"All {total} instances converged, and no more is claimed.");
    }

    private static BaselineSummary Baseline(Study study, double alpha, List<BaselineRow> rows)
    {
        var compared = rows.Where(row => row.Distance is not null).ToList();
        var preferences = study.Game.Players.SelectMany(player =>
            player.Preferences.Select(preference => (Player: player.Name, Preference: preference.Name)));
        var gaps = preferences.Select((entry, position) =>
        {
            var gap = SpreadOf(compared.Select(row => row.Preferences[position].Gap));
            return new GapSummary(entry.Player, entry.Preference, gap.Mean, gap.Deviation);
        });
        var converged = rows.Count(row => row.Status.IsAnswer());
        return new(alpha, converged, compared.Count, [.. gaps], SpreadOf(compared.Select(row => row.Distance)));
    }

    private static Spread SpreadOf(IEnumerable<double?> values)
    {
        var statistics = new RunningStatistics(values.OfType<double>());
        var deviation = statistics.Count == 1 ? 0 : statistics.StandardDeviation;
        return new(statistics.Mean, deviation, statistics.Minimum, statistics.Maximum);
    }
}
