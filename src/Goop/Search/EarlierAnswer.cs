using Goop.Equations;
using Goop.Faces;

namespace Goop.Search;

/// <summary>What one player had in an earlier answer, moved forward in time.</summary>
/// <param name="State">A state's value at a step, by the state's index; null where it is not known.</param>
/// <param name="Levels">By rank; null for a level that the earlier answer does not have.</param>
/// <param name="Shift">The steps by which its controls are still to be moved.</param>
internal sealed record EarlierPlayer(
    Func<int, int, double?> State,
    IReadOnlyList<EarlierLevel?> Levels,
    IReadOnlyDictionary<string, double> Variables,
    IReadOnlyDictionary<string, double[]> Controls,
    int Shift);

/// <param name="Price">The price of a constraint or of a step of the dynamics; null if none were kept.</param>
internal sealed record EarlierLevel(double Value, Func<ModelFunction, double>? Price);

/// <summary>An earlier answer as a start: its point, and the faces that its prices and its tight rows show.</summary>
internal sealed record EarlierAnswer(double[] Point, Face?[] Faces)
{
    private const double Tight = 1e-7;

    /// <param name="point">The earlier controls and variables, and the states that they lead to now.</param>
    /// <param name="players">Null for a player that is new.</param>
    public static EarlierAnswer Of(
        GameInstance game, SubgameSolver joint, double[] point, IReadOnlyList<EarlierPlayer?> players)
    {
        // The earlier states show which rows were tight, and need no stable dynamics.
        double[] start = [.. point];
        foreach (var (inputs, player) in game.Model.Inputs.Players.Zip(players))
        {
            foreach (var (state, series) in inputs.States.Index())
            {
                for (var step = 1; step < series.Length; step++)
                {
                    start[series[step].InputIndex] = player?.State(state, step) ?? point[series[step].InputIndex];
                }
            }
        }

        game.Compiled.Tighten(start);
        joint.MoveTo(start);
        return new(start, Array.ConvertAll(game.Compiled.Levels, level =>
            players[level.Player]?.Levels[level.Rank] is { } earlier ? FaceOf(game, joint, level, earlier) : null));
    }

    private static Face? FaceOf(GameInstance game, SubgameSolver joint, Level level, EarlierLevel earlier)
    {
        if (game.Floor(level) == 0 && game.IsAtFloor(level, Math.Abs(earlier.Value)) && !game.Model.IsLast(level))
        {
            return Face.Met(game, joint, level);
        }

        var functions = game.Compiled.Responses[level.Player].Functions;
        return earlier.Price is { } priceOf
            ? new(level, Array.ConvertAll(functions, Price), Cost: double.NaN, Weight: 1)
            : null;

        double Price(int f)
        {
            var (function, usual) = (game.Model.Functions[f], game.Units.Of(level) / game.Units.Functions[f]);
            return function switch
            {
                { Kind: FunctionKind.Slack } => joint.Value(f) <= Tight * game.Units.Functions[f] ? usual : 0,
                { IsRow: false } or { IsHidden: true } => 0,
                _ => priceOf(function) is var price && double.IsFinite(price) ? price : usual,
            };
        }
    }
}
