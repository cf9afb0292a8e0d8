using Goop.Numerics.Complementarity;

namespace Goop.Equations;

/// <summary>
/// The game of all players, or one player's problem with the others held still, compiled. One structure serves every
/// stage: which levels are aimed at, held or absent is data.
/// </summary>
internal sealed class Subgame
{
    private Subgame(GameModel model, int[] variables, int[] functions, bool isJoint)
    {
        IsJoint = isJoint;
        Variables = variables;
        Functions = functions;
        Radii = [.. Enumerable.Range(0, functions.Length)
            .Where(f => model.Functions[functions[f]].RoundsTips)
            .Select(f => (Array.BinarySearch(variables, model.Functions[functions[f]].Source), f))];
        Problem = new(
            model.Graph,
            model.Differentiator,
            [.. variables.Select(v => model.Variables[v])
                .Select(variable => new OwnedVariable(variable.Input, isJoint ? variable.Owner : 0))],
            [.. functions.Select(f => Describe(model, model.Functions[f], isJoint))]);
    }

    public NashProblem Problem { get; }

    public bool IsJoint { get; }

    /// <summary>The index in the model of each of the problem's variables and functions, ascending.</summary>
    public int[] Variables { get; }

    public int[] Functions { get; }

    /// <summary>Each variable that rounds the tips of distances, and the row that ties it to σ.</summary>
    public (int Variable, int Row)[] Radii { get; }

    /// <summary>Its variables and functions have the same indices as the model's.</summary>
    public static Subgame Joint(GameModel model) => new(
        model,
        [.. Enumerable.Range(0, model.Variables.Length)],
        [.. Enumerable.Range(0, model.Functions.Length)],
        isJoint: true);

    /// <summary>
    /// The same with one agent who chooses everything, and keeps every row that anybody can change: the problem of
    /// whether the constraints can hold at all.
    /// </summary>
    public static Subgame Cooperative(GameModel model) => new(
        model,
        [.. Enumerable.Range(0, model.Variables.Length)],
        [.. Enumerable.Range(0, model.Functions.Length)],
        isJoint: false);

    public static Subgame Of(GameModel model, int player)
    {
        int[] functions = [.. Enumerable.Range(0, model.Functions.Length).Where(f => model.Functions[f] is var function
            && (function.IsRow ? function.Binds(player) : function.Owner == player))];
        var sharedInputs = functions.Select(f => model.Functions[f])
            .Where(function => function is { Kind: FunctionKind.Slack, Owner: NashProblem.Shared })
            .SelectMany(function => model.Differentiator.Gradient(function.Value))
            .Select(partial => partial.Input)
            .ToHashSet();
        int[] variables = [.. Enumerable.Range(0, model.Variables.Length).Where(v => model.Variables[v] is var variable
            && (variable.Owner == player
                || (variable.Owner == NashProblem.Shared && sharedInputs.Contains(variable.Input.InputIndex))))];
        return new(model, variables, functions, isJoint: false);
    }

    /// <summary>The problem's index of one of the model's functions.</summary>
    public int Find(int function) => IsJoint ? function : Array.BinarySearch(Functions, function);

    private static OwnedFunction Describe(GameModel model, ModelFunction function, bool isJoint)
    {
        var binds = isJoint ? function.BindsAnyone : function.Mentions.Length > 0;
        var role = function switch
        {
            { Kind: FunctionKind.Payoff } when function.Level == model.Levels[function.Owner].Length - 1 =>
                FunctionRole.Payoff,
            { IsRow: true } when !binds => FunctionRole.Payoff,
            { IsRow: true, IsEquality: true } => FunctionRole.Equation,
            _ => FunctionRole.Limit,
        };
        return new(function.Value, isJoint ? function.Owner : 0, role);
    }
}
