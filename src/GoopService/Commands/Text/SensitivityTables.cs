using Goop.Results;

namespace GoopService.Commands.Text;

/// <summary>How each player's values and decisions move with each number that was asked for.</summary>
internal static class SensitivityTables
{
    public static IEnumerable<string> Of(SolveResult result) => (result.Sensitivities ?? []).SelectMany(sensitivity =>
        TextTable.Section(
            $"Change per unit of {Format.Printable(sensitivity.To)}{(sensitivity.Smooth ? "" : " (not smooth)")}",
            TextTable.Lines(
                [new("Player"), new("In"), .. Column.Numeric("Change")],
                sensitivity.Players.Zip(result.Players, Rows).SelectMany(rows => rows))));

    private static IEnumerable<string[]> Rows(PlayerSensitivity rates, PlayerResult player) =>
        player.Preferences.Select((preference, rank) => ($"{rank + 1}. {preference.Name}", rates.Preferences[rank]))
            .Concat(rates.Variables.Select(variable => (variable.Key, variable.Value)))
            .Concat(rates.States.Select(state => ($"final {state.Key}", state.Value[^1])))
            .Select(string[] ((string Name, double Rate) row) => [player.Name, row.Name, Format.Number(row.Rate)]);
}
