using System.Text.Json.Serialization;

namespace Goop.Results;

/// <summary>A constraint that a <c>relaxed</c> answer does not keep.</summary>
/// <param name="Name">The constraint's name, or the relation's text.</param>
/// <param name="Player">Whose it is; null for a shared constraint.</param>
/// <param name="By">Its largest violation, in its own units. For <c>minDistance</c> that is a length.</param>
/// <param name="Steps">The steps at which it is broken, from 1; empty if it does not change over time.</param>
/// <param name="Values">Its violation at each of those steps.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record BrokenConstraint(
    string Name, string? Player, double By, IReadOnlyList<int> Steps, IReadOnlyList<double> Values)
{
    /// <summary>The largest violation among some numbered answers; null if they break nothing.</summary>
    internal static (int Number, BrokenConstraint? Broken) Worst(
        IEnumerable<(int Number, IReadOnlyList<BrokenConstraint>? Broken)> answers) => answers
        .Select(answer => (answer.Number, Broken: answer.Broken?.MaxBy(broken => broken.By)))
        .MaxBy(answer => answer.Broken?.By ?? 0);

    /// <summary>What is broken, where it is broken most, and by how much.</summary>
    internal string Describe() =>
        (Player is null ? $"the shared constraint \"{Name}\"" : $"the constraint \"{Name}\" of {Player}")
        + (Steps.Count == 0 ? "" : $" at step {Steps.Zip(Values).MaxBy(entry => entry.Second).First}")
        + $" by {By:g3}";
}
