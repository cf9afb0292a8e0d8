using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

internal readonly record struct VectorEntry(int Owner, int Level, string Label, double Value);

/// <summary>The complementarity vector of the joint problem that was solved last, in labelled blocks.</summary>
internal static class JointVector
{
    /// <returns>Null unless the user asked for it.</returns>
    public static List<VectorBlock>? Of(SolveRun run)
    {
        if (run.Options.Detail != ResultDetail.Full)
        {
            return null;
        }

        var (iterate, kinds) = (run.Joint.Iterate, run.Joint.Data.Kinds);
        var multipliers = run.Model.Functions
            .Select((row, f) => new VectorEntry(row.Owner, row.Level, Label(row), iterate.Multipliers[f]))
            .Where((_, f) => kinds[f] != RowKind.Off);
        return Group(run, iterate.X, multipliers);
    }

    /// <param name="x">The model's variables, which come first.</param>
    public static List<VectorBlock> Group(SolveRun run, double[] x, IEnumerable<VectorEntry> multipliers)
    {
        var variables = run.Model.Variables.Select((variable, v) => new VectorEntry(
            variable.Owner, variable.Level, variable.Kind == VariableKind.Slack ? "slacks" : "decisions", x[v]));
        return
        [
            .. variables.Concat(multipliers)
                .GroupBy(entry => (entry.Owner, entry.Level, entry.Label), entry => entry.Value)
                .Select(block => new VectorBlock(
                    block.Key.Owner == NashProblem.Shared ? null : run.Game.Players[block.Key.Owner].Name,
                    block.Key.Level + 1,
                    block.Key.Label,
                    [.. block])),
        ];
    }

    public static string MultiplierLabel(bool isEquality) =>
        isEquality ? "equality multipliers" : "inequality multipliers";

    private static string Label(ModelFunction function) => function.Kind switch
    {
        FunctionKind.Payoff => "cap multiplier",
        FunctionKind.Pin => "pin multipliers",
        _ => MultiplierLabel(function.IsEquality),
    };
}
