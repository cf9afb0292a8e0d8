using System.Collections.Immutable;
using Goop.Games;
using Goop.Results;

namespace Goop.Experiments;

/// <summary>Moves a game on by one step of a plan.</summary>
internal static class Driving
{
    /// <summary>How far back <c>prev</c> can see. Without a bound, an endless loop would fill the memory.</summary>
    private const int RememberedSteps = 1024;

    /// <summary>The game one step later. Its per-step parameters are the caller's to extend.</summary>
    /// <param name="age">The steps of the plan that have been driven already.</param>
    public static Game Advance(Game game, SolveResult plan, int age = 0)
    {
        var step = Math.Min(age, game.Horizon - 1);
        var forgets = game.ElapsedSteps % RememberedSteps == RememberedSteps - 1;
        return game with
        {
            ElapsedSteps = game.ElapsedSteps + 1,
            Players = [.. game.Players.Zip(plan.Players, (player, planned) => Advance(player, planned, step, forgets))],
            Progress = plan.Progress,
        };
    }

    /// <summary>Only the first plan may choose a start. From then on the states are where they were driven.</summary>
    private static Player Advance(Player player, PlayerResult planned, int step, bool forgets) => player with
    {
        InitialState = [.. player.Dynamics.States.Select(state => planned.States[state][step + 1])],
        InitialRules = player.InitialRules.Clear(),
        Past = planned.States.Concat(planned.Controls).ToDictionary(
            series => series.Key,
            series => Remembered(player.Past.GetValueOrDefault(series.Key, []), forgets).Push(series.Value[step])),
        ElapsedTime = planned.Times?[step + 1] ?? 0,
    };

    private static ImmutableStack<double> Remembered(ImmutableStack<double> past, bool forgets) =>
        forgets ? ImmutableStack.CreateRange(past.Take(RememberedSteps).Reverse()) : past;
}
