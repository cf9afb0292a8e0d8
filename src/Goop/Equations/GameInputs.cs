using Goop.Games;
using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>One player's decisions. Series are indexed [name][step]; step 0 of a state is the initial state.</summary>
internal sealed record PlayerInputs(Expression[][] States, Expression[][] Controls, Expression[] Variables);

/// <summary>
/// The inputs of a game's graph: its decisions and its data. A <i>point</i> is a vector with a number for each input,
/// the slacks made later included.
/// </summary>
internal sealed class GameInputs
{
    private readonly Expression[] literals;
    private readonly Expression[][] parameters;
    private readonly Expression[] times;

    public GameInputs(Game game, GameSignature signature, ExpressionGraph graph)
    {
        TimeStep = graph.Datum();
        literals = Data(signature.Literals.Count);
        parameters = [.. game.Parameters.Select(parameter => Data(parameter.IsPerStep ? game.Horizon : 1))];
        times = Data(game.Horizon);
        Players = [.. game.Players.Select(player => Declare(player, game.Horizon, graph))];

        Expression[] Data(int count) => [.. Enumerable.Range(0, count).Select(_ => graph.Datum())];
    }

    public PlayerInputs[] Players { get; }

    public Expression TimeStep { get; }

    public Expression Literal(int index) => literals[index];

    public Expression Parameter(int index, int step) => parameters[index][parameters[index].Length > 1 ? step - 1 : 0];

    public Expression Time(int step) => times[step - 1];

    /// <summary>Writes into a point the data of a game that has this structure.</summary>
    public void WriteData(Game game, GameSignature signature, double[] point)
    {
        point[TimeStep.InputIndex] = game.TimeStep;
        Write(literals, i => signature.Literals[i]);
        Write(times, i => (game.ElapsedSteps + i + 1) * game.TimeStep);
        foreach (var (inputs, parameter) in parameters.Zip(game.Parameters))
        {
            Write(inputs, i => parameter.Values[parameter.IsPerStep ? game.ElapsedSteps + i : 0]);
        }

        foreach (var (inputs, player) in Players.Zip(game.Players))
        {
            Write([.. inputs.States.Select(series => series[0])], i => player.InitialState[i]);
        }

        void Write(Expression[] inputs, Func<int, double> value)
        {
            for (var i = 0; i < inputs.Length; i++)
            {
                point[inputs[i].InputIndex] = value(i);
            }
        }
    }

    /// <summary>Inputs are made in the order of time, so the state that a step defines is that step's newest.</summary>
    private static PlayerInputs Declare(Player player, int horizon, ExpressionGraph graph)
    {
        Expression[] variables = [.. player.Variables.Select(_ => graph.Variable())];
        Expression[][] states = [.. player.Dynamics.States.Select(_ => new Expression[horizon + 1])];
        Expression[][] controls = [.. player.Dynamics.Controls.Select(_ => new Expression[horizon + 1])];
        foreach (var series in states)
        {
            series[0] = graph.Datum();
        }

        for (var step = 1; step <= horizon; step++)
        {
            foreach (var series in controls.Concat(states))
            {
                series[step] = graph.Variable();
            }
        }

        return new(states, controls, variables);
    }
}
