using Goop.Equations;
using Goop.Methods;
using Goop.Methods.Certificate;
using Goop.Numerics.Complementarity;

namespace Goop.Results;

/// <summary>Says in a sentence how a solve ended, and what to try next.</summary>
internal static class Messages
{
    private const int MostNamed = 4;

    public static string For(SolveRun run, Candidate candidate) => candidate.Status switch
    {
        SolveStatus.Solved => "Solved: all constraints hold, and no player has a better nearby response.",
        SolveStatus.Converged when candidate.Method == SolveMethod.Weighted =>
            "The weighted game converged. Weights only approximate the order of preferences; "
            + "use method \"auto\" for an equilibrium that honours it.",
        SolveStatus.Converged => "The method's equations hold. Best responses were not checked; "
            + "set \"certify\": true to rule out saddles.",
        SolveStatus.LowPrecision => "The point stopped moving while complementarity was still "
            + $"{candidate.Rounds[^1].Complementarity:g3}, above gamma. "
            + "Try a smaller \"epsilon\" or a larger \"gamma\".",
        SolveStatus.Infeasible => Infeasible(run, candidate.Point),
        SolveStatus.Unbounded => $"{Capitalized(Name(run, candidate.Runaway!))} improves without limit. "
            + "Bound the decisions that it depends on, or check its sign.",
        SolveStatus.NotConverged => $"No equilibrium was found: {candidate.Cause}. This is the best point reached. "
            + Advice(run, candidate),
        _ => $"{Stopped(candidate.Status, run.Options)} "
            + "This is the best point so far; \"warmStart\" can go on from it.",
    };

    public static string Stopped(SolveStatus status, SolverOptions options) => status == SolveStatus.Cancelled
        ? "The solve was cancelled."
        : $"The time limit of {options.TimeLimit} s ran out. Try a larger \"timeLimit\" or a shorter horizon.";

    public static string TooLarge(long limit) =>
        $"The game's derivatives need more than the limit of {limit:n0} terms. Give a long expression that is used "
        + "again, or that many decisions enter, a variable of its own, or shorten the horizon.";

    public static string IllConditioned(SolveRun run, Level level) =>
        $"{Capitalized(Name(run, level))} is ill-conditioned: rounding in the more important preferences would decide "
        + "its value. They were allowed to fall short by their \"gain\", which makes the answer stable.";

    public static string Unstable(SolveRun run, Level level) =>
        $"the more important preferences leave so little room that rounding decides {Name(run, level)}";

    /// <summary>Why the certificate did not accept a point; null if it did.</summary>
    public static string? Refutation(SolveRun run, Verdict verdict) => verdict switch
    {
        { Fault: { } level, Better: null } => $"the best-response check of {Name(run, level)} did not converge",
        { Fault: { } level } =>
            $"{Name(run, level)} could still improve by {verdict.Gains[run.Compiled.IndexOf(level)]:g3}",
        _ => null,
    };

    private static string Advice(SolveRun run, Candidate candidate) =>
        run.Options.MaxIterations is not null ? "Try a larger \"maxIterations\", or leave it out."
        : candidate.Method == SolveMethod.Nested ? "Try method \"auto\" or \"staged\"."
        : !run.Compiled.IsCoupled ? "Try a \"guess\" near the answer, more \"starts\", or bounds on the decisions."
        : "Players who chase and flee may have no equilibrium. "
            + "If there should be one, try a \"guess\" or more \"starts\".";

    private static string Infeasible(SolveRun run, double[] point)
    {
        var violations = run.Compiled.Violations(point);
        var worst = violations.DefaultIfEmpty().Max();
        if (worst <= Judge.FeasibilityTolerance)
        {
            var values = run.Compiled.PreferenceValues(point);
            var level = run.Compiled.Levels.Where((_, i) => !double.IsFinite(values[i])).FirstOrDefault();
            return $"No point was found at which {(level is null ? "every derivative" : Name(run, level))} is defined. "
                + "Check the arguments of log, sqrt, powers and divisions, or give a \"guess\" inside their domain.";
        }

        var faults = run.Compiled.Constraints.Zip(violations, (row, violation) => (Row: row, Violation: violation))
            .Where(fault => fault.Violation >= 0.01 * worst)
            .GroupBy(fault => (fault.Row.Kind, fault.Row.Owner, fault.Row.Source))
            .OrderBy(group => group.Key.Kind == FunctionKind.Dynamics)
            .ThenByDescending(group => group.Max(fault => fault.Violation))
            .Take(MostNamed)
            .Select(group => group.MaxBy(fault => fault.Violation))
            .Select(fault => Name(run, fault.Row)
                + (fault.Row.Step > 0 ? $" at step {fault.Row.Step}" : "")
                + (double.IsFinite(fault.Violation) ? $" by {fault.Violation:g3}" : " (undefined)"));
        return $"No feasible point was found. These fail most: {string.Join("; ", faults)}. "
            + "Loosen one of them, make it a preference with \"satisfy\", or give a feasible \"guess\".";
    }

    private static string Name(SolveRun run, ModelFunction row)
    {
        if (row.Owner == NashProblem.Shared)
        {
            return $"the shared constraint \"{run.Game.SharedConstraints[row.Source].Name}\"";
        }

        var player = run.Game.Players[row.Owner];
        return row.Kind == FunctionKind.Dynamics
            ? $"the dynamics of {player.Name}.{player.Dynamics.States[row.Source]}"
            : $"the constraint \"{player.Constraints[row.Source].Name}\" of {player.Name}";
    }

    private static string Name(SolveRun run, Level level)
    {
        var player = run.Game.Players[level.Player];
        return $"the preference \"{player.Preferences[level.Rank].Name}\" of {player.Name}";
    }

    private static string Capitalized(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
