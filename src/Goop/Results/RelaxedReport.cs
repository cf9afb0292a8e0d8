using Goop.Documents;

namespace Goop.Results;

/// <summary>Turns the result of a relaxed game into one of the game as it was written.</summary>
internal sealed class RelaxedReport(RelaxedGame relaxed)
{
    /// <summary>A constraint that is kept to this counts as kept, as it does in a solved game.</summary>
    public const double Tolerance = 1e-6;

    private const int MostNamed = 4;

    public SolveResult Of(SolveResult result)
    {
        var broken = Broken(result.Outputs);
        var isAnswer = result.Status is SolveStatus.Solved or SolveStatus.Converged;
        var feasibility = broken.Select(each => each.By).Append(result.Residuals.Feasibility).Max();
        return result with
        {
            Status = isAnswer ? SolveStatus.Relaxed : result.Status,
            Message = isAnswer ? Message(result, broken) : $"With the constraints relaxed: {result.Message}",
            Broken = result.Players.Count == 0 ? null : broken,
            Players = Players(result.Players),
            Outputs = OwnOutputs(result.Outputs),
            Residuals = result.Residuals with { Feasibility = feasibility },
            Alternatives = [.. result.Alternatives.Select(other => other with
            {
                Players = Players(other.Players),
                Outputs = OwnOutputs(other.Outputs),
                Broken = Broken(other.Outputs),
            })],
        };
    }

    /// <summary>With their own preferences only, each in its place.</summary>
    public List<PlayerResult> Players(IReadOnlyList<PlayerResult> players) =>
    [
        .. players.Zip(relaxed.Original.Players, (result, player) =>
            result.Preferences.Count == player.Preferences.Count
                ? result
                : result with { Preferences = [.. result.Preferences.Skip(1).Select(WithConstraintPrice)] }),
    ];

    /// <summary>To the user, the price of the total violation is that of the constraints.</summary>
    private static PreferenceResult WithConstraintPrice(PreferenceResult preference) =>
        preference.Multipliers is not { Preferences: [var violation, ..] } prices ? preference : preference with
        {
            Multipliers = prices with
            {
                Constraints = [.. prices.Constraints, new(violation.Name, [violation.Value])],
                Preferences = [.. prices.Preferences.Skip(1)],
            },
        };

    private static string Message(SolveResult result, List<BrokenConstraint> broken)
    {
        var more = broken.Count > MostNamed ? $"; and {broken.Count - MostNamed} more" : "";
        var finding = broken.Count == 0
            ? "the constraints hold to 1e-6, but an answer was found only with them as a preference."
            : "no way was found to keep all constraints, so this breaks "
                + $"{string.Join("; ", broken.Take(MostNamed).Select(each => each.Describe()))}{more}.";
        var claim = result switch
        {
            { Status: SolveStatus.Solved } => "No player has a nearby response that breaks less, or does better.",
            { Method: SolveMethod.Weighted } => "The violation was weighted as a first preference, and may be less.",
            _ => "Best responses were not checked.",
        };
        return $"Relaxed: {finding} {claim}";
    }

    private Dictionary<string, Output>? OwnOutputs(IReadOnlyDictionary<string, Output>? outputs) =>
        outputs is null || relaxed.Original.Outputs.Count == 0
            ? null
            : relaxed.Original.Outputs.ToDictionary(output => output.Name, output => outputs[output.Name]);

    private List<BrokenConstraint> Broken(IReadOnlyDictionary<string, Output>? outputs) => outputs is null ? [] :
    [
        .. relaxed.Soft.Select(soft => Broken(soft, outputs[soft.Margin.Name]))
            .OfType<BrokenConstraint>()
            .OrderByDescending(broken => broken.By),
    ];

    private BrokenConstraint? Broken(SoftConstraint soft, Output margins)
    {
        var faults = soft.Constraint.Term.Steps
            .Select(step => (Step: step, By: soft.Shortfall(margins.Values[margins.IsPerStep ? step - 1 : 0])))
            .Where(fault => fault.By > Tolerance)
            .ToList();
        var inTime = margins.IsPerStep ? faults : [];
        return faults.Count == 0 ? null : new(
            soft.Constraint.Name,
            soft.Owner is { } owner ? relaxed.Original.Players[owner].Name : null,
            faults.Max(fault => fault.By),
            [.. inTime.Select(fault => fault.Step)],
            [.. inTime.Select(fault => fault.By)]);
    }
}
