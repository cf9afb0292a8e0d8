using Goop.Equations;
using Goop.Numerics.Complementarity;
using Goop.Results;

namespace Goop.Methods;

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
        var variables = run.Model.Variables.Select((variable, v) =>
            (variable.Owner, variable.Level, variable.Kind == VariableKind.Slack ? "slacks" : "decisions", iterate.X[v]));
        var multipliers = run.Model.Functions.Index()
            .Where(entry => kinds[entry.Index] != RowKind.Off)
            .Select(entry => (entry.Item.Owner, entry.Item.Level, Label(entry.Item), iterate.Multipliers[entry.Index]));
        return Group(run, variables.Concat(multipliers));
    }

    public static List<VectorBlock> Group(SolveRun run, IEnumerable<(int Owner, int Level, string Label, double Value)> entries) =>
    [
        .. entries.GroupBy(entry => (entry.Owner, entry.Level, entry.Label), entry => entry.Value)
            .Select(block => new VectorBlock(
                block.Key.Owner == NashProblem.Shared ? null : run.Game.Players[block.Key.Owner].Name,
                block.Key.Level + 1,
                block.Key.Label,
                [.. block])),
    ];

    private static string Label(ModelFunction function) => function.Kind switch
    {
        FunctionKind.Payoff => "cap multiplier",
        FunctionKind.Pin => "pin multipliers",
        _ => function.IsEquality ? "equality multipliers" : "inequality multipliers",
    };
}
