using System.Text.Json.Serialization;
using Goop.Results;

namespace Goop.Experiments;

/// <summary>The answer to a study.</summary>
/// <param name="Status"><c>solved</c> when every instance is; otherwise how the others ended.</param>
/// <param name="Message">The status in a sentence.</param>
/// <param name="Solved">The number of instances that are solved.</param>
/// <param name="Total">The number of instances that were asked for.</param>
/// <param name="Instances">One row for each finished instance, in order.</param>
/// <param name="Baselines">One summary for each alpha.</param>
public sealed record StudyResult(
    SolveStatus Status,
    string Message,
    int Solved,
    int Total,
    IReadOnlyList<StudyRow> Instances,
    IReadOnlyList<BaselineSummary> Baselines);

/// <summary>How one weighted baseline compares with the equilibria.</summary>
/// <param name="Alpha">Each preference weighs this many times the next.</param>
/// <param name="Converged">The number of instances in which the baseline converged.</param>
/// <param name="Compared">The number of those that also have an equilibrium. The statistics are over these.</param>
/// <param name="Gaps">One for each player and preference.</param>
/// <param name="Distance">The L1 distance from the baseline to the closest equilibrium.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BaselineSummary(
    double Alpha, int Converged, int Compared, IReadOnlyList<GapSummary> Gaps, Spread Distance);

/// <summary>The baseline's value of a preference minus the closest equilibrium's.</summary>
/// <param name="Player">The player's name.</param>
/// <param name="Preference">The preference's name.</param>
/// <param name="Mean">The mean over the instances; null when none could be compared.</param>
/// <param name="Deviation">The sample standard deviation; 0 for a single instance.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record GapSummary(string Player, string Preference, double Mean, double Deviation);

/// <summary>Statistics over the instances; each is null when none could be compared.</summary>
/// <param name="Mean">The mean.</param>
/// <param name="Deviation">The sample standard deviation; 0 for a single instance.</param>
/// <param name="Min">The least.</param>
/// <param name="Max">The greatest.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Spread(double Mean, double Deviation, double Min, double Max);
