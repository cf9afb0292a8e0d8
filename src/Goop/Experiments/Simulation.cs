using System.Collections.Immutable;
using System.Diagnostics;
using Goop.Games;
using Goop.Results;

namespace Goop.Experiments;

/// <summary>A game driven in closed loop: plan, apply each player's first control, and plan again.</summary>
public sealed class Simulation
{
    internal Simulation(string? name, Game game, int steps)
    {
        Name = name ?? game.Name;
        Game = game with { Options = game.Options with { Method = game.Options.Method ?? SolveMethod.Staged } };
        Steps = steps;
    }

    /// <summary>The request's name, or else its game's.</summary>
    public string? Name { get; }

    /// <summary>The game of the first plan. Its options, the time limit too, hold for each solve.</summary>
    public Game Game { get; }

    /// <summary>The number of steps to drive.</summary>
    public int Steps { get; }

    /// <summary>Drives the game on the calling thread. Every ending, cancellation included, is a status.</summary>
    /// <param name="solver">Solves each plan.</param>
    /// <param name="onStep">Called with each plan, also with one that fails and so ends the run.</param>
    /// <param name="cancellation">Stops the run and keeps the steps so far.</param>
    public SimulationResult Run(
        GameSolver solver, Action<SimulationPlan>? onStep = null, CancellationToken cancellation = default) =>
        Run(solver, new SolveContext(), onStep, cancellation);

    /// <summary>The same, with a context for each solve. Its warm start is for the first plan only.</summary>
    public SimulationResult Run(
        GameSolver solver, SolveContext context, Action<SimulationPlan>? onStep, CancellationToken cancellation) =>
        Run((game, warm) => solver.Solve(game, context with { WarmStart = warm }, cancellation),
            context.WarmStart,
            onStep,
            cancellation);

    internal SimulationResult Run(
        Func<Game, WarmStart?, SolveResult> solve,
        WarmStart? warmStart,
        Action<SimulationPlan>? onStep,
        CancellationToken cancellation)
    {
        var plans = new List<SimulationPlan>();
        var warnings = new List<string>(FixedParameterWarnings());
        var outputs = new List<IReadOnlyDictionary<string, Output>?>();
        var game = Game;
        while (plans.Count < Steps)
        {
            var started = Stopwatch.GetTimestamp();
            var result = cancellation.IsCancellationRequested ? null : SolveWarmThenCold(solve, game, warmStart);
            if (result is null or { Status: SolveStatus.Cancelled })
            {
                return Finish(SolveStatus.Cancelled, $"Cancelled after {plans.Count} of {Steps} steps.");
            }

            var plan = new SimulationPlan(
                plans.Count + 1, result.Status, Stopwatch.GetElapsedTime(started).TotalSeconds, Slim(result.Players));
            plans.Add(plan);
            warnings.AddRange(result.Warnings.ExceptBy(warnings.Select(Subject), Subject).ToList());
            onStep?.Invoke(plan);
            if (!result.Status.IsAnswer())
            {
                return Finish(result.Status, $"Step {plan.Step} of {Steps} was not solved. {result.Message}");
            }

            outputs.Add(result.Outputs);
            game = Advance(game, result);
            warmStart = new(result.Players, Shift: 1);
        }

        return plans.All(plan => plan.Status == SolveStatus.Solved)
            ? Finish(SolveStatus.Solved, $"Drove {Steps} steps, and every plan is an equilibrium.")
            : Finish(SolveStatus.Converged, $"Drove {Steps} steps. Every plan converged, and no more is claimed.");

        SimulationResult Finish(SolveStatus status, string message) =>
            new(status, message, warnings, Driven([.. plans.Where(plan => plan.Status.IsAnswer())]), plans)
            {
                Outputs = Driven(Game.Outputs, outputs),
            };
    }

    // The last plan can lead into a dead end that a fresh start avoids.
    private static SolveResult SolveWarmThenCold(Func<Game, WarmStart?, SolveResult> solve, Game game, WarmStart? warm)
    {
        var result = solve(game, warm);
        return warm is null || result.Status.IsAnswer() || result.Status == SolveStatus.Cancelled
            ? result
            : solve(game with { Options = game.Options with { WarmStart = null } }, null);
    }

    // Multipliers are several times the size of a plan, and a run may have thousands of plans.
    private static PlayerResult[] Slim(IReadOnlyList<PlayerResult> players) =>
    [
        .. players.Select(player => player with
        {
            Preferences = [.. player.Preferences.Select(preference => preference with { Multipliers = null })],
        }),
    ];

    // What follows the colon, such as the size of an error, differs from plan to plan.
    private static string Subject(string warning) => warning.Split(':')[0];

    private Game Advance(Game game, SolveResult plan) => game with
    {
        ElapsedSteps = game.ElapsedSteps + 1,
        Players = [.. game.Players.Zip(plan.Players, Advance)],
        Parameters = [.. Game.Parameters.Select(parameter => After(game.ElapsedSteps + 1, parameter))],
        Progress = plan.Progress,
    };

    /// <summary>Only the first plan may choose a start. From then on the states are where they were driven.</summary>
    private static Player Advance(Player player, PlayerResult planned) => player with
    {
        InitialState = [.. player.Dynamics.States.Select(state => planned.States[state][1])],
        InitialRules = player.InitialRules.Clear(),
        Past = planned.States.Concat(planned.Controls).ToDictionary(
            series => series.Key,
            series => player.Past.GetValueOrDefault(series.Key, ImmutableStack<double>.Empty).Push(series.Value[0])),
        ElapsedTime = planned.Times?[1] ?? 0,
    };

    // The solver slides every list along, so one that must stay with the plan is padded by as much.
    private Parameter After(int steps, Parameter parameter) => IsFixedToPlan(parameter)
        ? parameter with { Values = [.. Enumerable.Repeat(parameter.Values[0], steps), .. parameter.Values] }
        : parameter;

    private bool IsFixedToPlan(Parameter parameter) =>
        parameter.IsPerStep && parameter.Values.Count < Game.Horizon + Steps - 1;

    private IEnumerable<string> FixedParameterWarnings() => Game.Parameters.Where(IsFixedToPlan).Select(parameter =>
        $"The parameter '{parameter.Name}' has {Game.Horizon} numbers, so it is the same in every plan. "
        + $"With {Game.Horizon + Steps - 1} numbers it would slide along.");

    private PlayerResult[] Driven(List<SimulationPlan> plans) =>
        [.. Game.Players.Select((player, index) => Driven(player, [.. plans.Select(plan => plan.Players[index])]))];

    private static PlayerResult Driven(Player player, List<PlayerResult> plans)
    {
        var states = player.Dynamics.States.Zip(player.InitialState, (state, initial) => (state, plans
            .Select(plan => plan.States[state][1])
                .Prepend(plans.FirstOrDefault()?.States[state][0] ?? initial)
                .ToArray()));
        var controls = player.Dynamics.Controls.Select(control =>
            (control, plans.Select(plan => plan.Controls[control][0]).ToArray()));
        return new(player.Name, states.ToDictionary(), controls.ToDictionary(), new Dictionary<string, double>(), [])
        {
            Outputs = Driven(player.Outputs, [.. plans.Select(plan => plan.Outputs)]),
            Times = player.Duration is null ? null : [0, .. plans.Select(plan => plan.Times![1])],
        };
    }

    private static Dictionary<string, Output>? Driven(
        IReadOnlyList<Formula.Definition> definitions, List<IReadOnlyDictionary<string, Output>?> plans) =>
        definitions.Count == 0 ? null : definitions.ToDictionary(
            definition => definition.Name,
            definition => new Output([.. plans.Select(plan => plan![definition.Name].Values[0])], IsPerStep: true));
}
