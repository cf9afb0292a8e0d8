using System.Text.Json.Serialization;

namespace Goop.Results;

/// <summary>The derivative of an equilibrium by one number, with every player responding.</summary>
/// <param name="To">The parameter or initial state.</param>
/// <param name="Smooth">False where the numbers hold on one side at most. A warning then says why.</param>
/// <param name="Players">In the game's order. Empty where there are no numbers to give.</param>
public sealed record SensitivityResult(string To, bool Smooth, IReadOnlyList<PlayerSensitivity> Players)
{
    /// <summary>The derivatives of the game's definitions; absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, Output>? Outputs { get; init; }
}

/// <summary>The derivatives of what one player does, and of what it gets.</summary>
/// <param name="Name">The player's name.</param>
/// <param name="States">Of each state at <c>horizon + 1</c> times, the initial state first.</param>
/// <param name="Controls">Of each control at <c>horizon</c> steps.</param>
/// <param name="Variables">Of the decisions that do not change over time.</param>
/// <param name="Preferences">Of each preference's value, most important first.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record PlayerSensitivity(
    string Name,
    IReadOnlyDictionary<string, double[]> States,
    IReadOnlyDictionary<string, double[]> Controls,
    IReadOnlyDictionary<string, double> Variables,
    IReadOnlyList<double> Preferences)
{
    /// <summary>Of the player's definitions; absent when it has none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, Output>? Outputs { get; init; }
}
