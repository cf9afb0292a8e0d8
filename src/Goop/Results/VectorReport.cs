using Goop.Equations;
using Goop.Games;
using Goop.Methods;
using Goop.Numerics.Complementarity;

namespace Goop.Results;

/// <summary>The complementarity vector of the problem that was solved last, in labelled blocks.</summary>
internal static class VectorReport
{
    public static List<VectorBlock> Of(Game game, CompiledGame compiled, Answer answer)
    {
        var variables = compiled.Model.Variables.Select(variable => (
            variable.Owner,
            variable.Level,
            Label: variable.Kind == VariableKind.Slack ? "slacks" : "decisions",
            Value: answer.Point[variable.Input.InputIndex]));
        var multipliers = (answer.Multipliers ?? OfLastStage(compiled, answer)).Select(entry => (
            entry.Owner,
            entry.Level,
            Label: $"{(entry.IsInduced ? "induced " : "")}{(entry.IsOfEquality ? "" : "in")}equality multipliers",
            entry.Value));
        return
        [
            .. variables.Concat(multipliers)
                .GroupBy(entry => (entry.Owner, entry.Level, entry.Label), entry => entry.Value)
                .Select(block => new VectorBlock(
                    block.Key.Owner == NashProblem.Shared ? null : game.Players[block.Key.Owner].Name,
                    block.Key.Level + 1,
                    block.Key.Label,
                    [.. block])),
        ];
    }

    private static IEnumerable<VectorEntry> OfLastStage(CompiledGame compiled, Answer answer)
    {
        var rows = compiled.Model.Functions.Index().Where(row => row.Item is { IsRow: true, BindsAnyone: true });
        foreach (var (f, row) in rows)
        {
            var player = row.Owner == NashProblem.Shared ? row.Mentions[0] : row.Owner;
            var face = answer.Faces[compiled.IndexOf(compiled.Model.Levels[player][^1])];
            var multiplier = face is null ? double.NaN : face.Weight * face.Prices[compiled.Responses[player].Find(f)];
            yield return new(row.Owner, row.Level, IsInduced: false, row.IsEquality, multiplier);
        }
    }
}
