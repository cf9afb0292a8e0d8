using Goop.Results;

namespace Goop.Building;

/// <summary>Finds a builder's players and decisions in a result.</summary>
public static class ResultReading
{
    /// <summary>What the player does, and what it gets.</summary>
    public static PlayerResult Of(this SolveResult result, PlayerBuilder player) =>
        result.Players.FirstOrDefault(each => each.Name == player.Name) ?? throw new KeyNotFoundException(
            $"The result has no player '{player.Name}'.{(result.Players.Count == 0 ? $" {result.Message}" : "")}");

    /// <summary>The variable's value.</summary>
    public static double Of(this SolveResult result, Variable variable) =>
        result.Of(variable.Owner!).Variables[variable.Name];

    /// <summary>The control at each step. Entry 0 is the one to apply now.</summary>
    public static double[] Of(this SolveResult result, Control control) =>
        result.Of(control.Owner!).Controls[control.Name];

    /// <summary>The state at the start, and after each step.</summary>
    public static double[] Of(this SolveResult result, State state) => result.Of(state.Owner!).States[state.Name];

    /// <summary>The definition's one value, or its value at each step.</summary>
    public static IReadOnlyList<double> Of(this SolveResult result, Definition definition) =>
        (definition.Owner is { } owner ? result.Of(owner).Outputs : result.Outputs)
        ?.GetValueOrDefault(definition.Name)?.Values
        ?? throw new KeyNotFoundException($"The result has no definition '{definition.FullName}'.");
}
