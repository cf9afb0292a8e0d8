using Goop.Numerics.Complementarity;

namespace Goop.Equations;

/// <summary>The rows of one state's dynamics, or of one relation that a player has or shares.</summary>
/// <param name="Source">The index of the state or of the constraint in the game.</param>
/// <param name="Rows">In the order of time, by their index in the player's own problem; negative if not there.</param>
/// <param name="Steps">The step of each row.</param>
internal sealed record ReportedRelation(FunctionKind Kind, bool IsShared, int Source, int[] Rows, int[] Steps)
{
    public static ReportedRelation[] Of(GameModel model, Subgame own, int player) =>
    [
        .. from row in model.Functions.Index()
           where row.Item is { Kind: <= FunctionKind.Constraint, IsHidden: false }
           where row.Item.Owner == player || row.Item.Binds(player)
           group row by (row.Item.Kind, row.Item.Owner, row.Item.Source) into rows
           select new ReportedRelation(
               rows.Key.Kind,
               rows.Key.Owner == NashProblem.Shared,
               rows.Key.Source,
               [.. rows.Select(row => own.Find(row.Index))],
               [.. rows.Select(row => row.Item.Step)]),
    ];
}
