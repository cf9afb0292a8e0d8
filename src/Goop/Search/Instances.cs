using Goop.Equations;
using Goop.Faces;
using Goop.Games;

namespace Goop.Search;

/// <summary>Gives a compiled structure the numbers of one game.</summary>
internal static class Instances
{
    /// <param name="guess">The game's data and the user's start, with no slack set. Units are estimated here.</param>
    public static GameInstance Of(Game game, CompiledGame compiled, SubgameSolver joint, double[] guess)
    {
        joint.DifferentiateAt(guess, tipRadius: 0);
        var bounds = new Bounds(compiled, joint.Evaluator, guess);
        return new(
            compiled,
            compiled.Floors(guess),
            [.. game.Players.SelectMany(player => player.Preferences, (_, preference) => preference.Tolerance)],
            compiled.IdleBases(guess),
            bounds,
            Units.Estimate(compiled, bounds, joint.Evaluator, guess));
    }
}
