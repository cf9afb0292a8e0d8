using Goop.Results;

namespace Goop.Experiments.Fits;

internal enum Quantity { State, Control, Variable, Output }

/// <summary>What was seen of one state, control, variable or definition.</summary>
/// <param name="Name">As the request has it, such as <c>car.px</c>.</param>
/// <param name="Player">Null for a definition of the game's own.</param>
/// <param name="Key">Its name within the player.</param>
internal sealed record Observation(string Name, int? Player, Quantity Quantity, string Key, bool IsPerStep)
{
    /// <summary>The step of each value. It is 0 for an initial state, and for what does not change over time.</summary>
    public IReadOnlyList<int> Steps { get; init; } = [];

    public IReadOnlyList<double> Values { get; init; } = [];

    /// <summary>The same numbers in an equilibrium.</summary>
    public IEnumerable<double> In(IReadOnlyList<PlayerResult> players, IReadOnlyDictionary<string, Output>? outputs) =>
        Player is { } index && players[index] is var own
            ? Read(own.States, own.Controls, own.Variables, own.Outputs)
            : AtSteps(outputs![Key].Values);

    /// <summary>Their derivatives.</summary>
    public IEnumerable<double> In(SensitivityResult derivatives) =>
        Player is { } index && derivatives.Players[index] is var own
            ? Read(own.States, own.Controls, own.Variables, own.Outputs)
            : AtSteps(derivatives.Outputs![Key].Values);

    private IEnumerable<double> Read(
        IReadOnlyDictionary<string, double[]> states,
        IReadOnlyDictionary<string, double[]> controls,
        IReadOnlyDictionary<string, double> variables,
        IReadOnlyDictionary<string, Output>? outputs) => AtSteps(Quantity switch
        {
            Quantity.State => states[Key],
            Quantity.Control => controls[Key],
            Quantity.Variable => [variables[Key]],
            _ => outputs![Key].Values,
        });

    private IEnumerable<double> AtSteps(IReadOnlyList<double> series) =>
        Steps.Select(step => series[IsPerStep && Quantity != Quantity.State ? step - 1 : step]);
}
