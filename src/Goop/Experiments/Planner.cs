using System.Collections.Immutable;
using Goop.Documents;
using Goop.Documents.Expressions;
using Goop.Games;
using Goop.Results;

namespace Goop.Experiments;

/// <summary>
/// Solves one game again and again as its numbers change, each time from the last answer, as a control loop does.
/// It reads and writes no JSON. One thread may use it at a time.
/// </summary>
public sealed class Planner
{
    private readonly GameSolver solver;
    private readonly Factors factors;
    private readonly Dictionary<string, (int Player, string Name)> measurable;

    // By parameter: the step of the run at which its list was given.
    private readonly int[] firstSteps;
    private readonly Dictionary<(int Index, int Position), Interval> toCheck = [];
    private Game game;
    private SolveResult? answer;
    private int answeredAt;

    /// <summary>Begins with the game's own numbers. Its <c>method</c> defaults to <c>staged</c>.</summary>
    /// <param name="game">The game of the first plan.</param>
    /// <param name="solver">One to share compiled games with; by default it has its own.</param>
    public Planner(Game game, GameSolver? solver = null)
    {
        ArgumentNullException.ThrowIfNull(game);
        this.game = game with { Options = game.Options with { Method = game.Options.Method ?? SolveMethod.Staged } };
        this.solver = solver ?? new();
        factors = new(game);
        firstSteps = new int[game.Parameters.Count];
        measurable = game.Players.Index()
            .SelectMany(player => player.Item.Dynamics.States.Concat(player.Item.Dynamics.Controls)
                .Select(name => KeyValuePair.Create($"{player.Item.Name}.{name}", (player.Index, name))))
            .ToDictionary();
    }

    /// <summary>How the next plans are solved.</summary>
    public SolverOptions Options
    {
        get => game.Options;
        set => game = game with { Options = value ?? throw new ArgumentNullException(nameof(value)) };
    }

    /// <summary>Changes an initial state, the control that was last applied, or a parameter.</summary>
    /// <param name="name">As in a study: <c>car.px</c>, <c>limit</c>, <c>coal.cost</c> or <c>demand[3]</c>.</param>
    /// <param name="values">
    /// One number, or all those of a list. A per-step parameter takes <c>horizon</c> or more, from the next step on.
    /// </param>
    /// <exception cref="ArgumentException">Nothing of that name can change, or the numbers do not fit it.</exception>
    public void Set(string name, params ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(name);
        foreach (var value in values)
        {
            Require(double.IsFinite(value), name, "takes finite numbers only");
        }

        if (measurable.TryGetValue(name, out var own))
        {
            Require(values.Length == 1, name, "takes one number");
            var players = game.Players.ToArray();
            players[own.Player] = Measured(players[own.Player], own.Name, values[0]);
            game = game with { Players = players };
        }
        else
        {
            SetParameter(name, factors.Find(name, fault => throw new ArgumentException(fault, nameof(name))), values);
        }
    }

    /// <summary>Solves the game as it now stands, from the last answer if there is one.</summary>
    /// <exception cref="InvalidOperationException">A parameter's new value makes a formula invalid.</exception>
    public SolveResult Solve(CancellationToken cancellation = default)
    {
        if (toCheck.Count > 0 && ParameterCheck.Faults(game, toCheck).FirstOrDefault() is { } fault)
        {
            throw new InvalidOperationException(fault);
        }

        toCheck.Clear();
        var start = answer is null ? null : new WarmStart(answer.Players, game.ElapsedSteps - answeredAt);
        var now = game with
        {
            Parameters = [.. game.Parameters.Select(Slid)],
            Options = BriefReport.WithMultipliers(Options),
        };
        var result = solver.Solve(now, new() { WarmStart = start }, cancellation);
        if (result.Status.IsAnswer())
        {
            (answer, answeredAt) = (result, game.ElapsedSteps);
        }

        return BriefReport.Of(result, Options);
    }

    /// <summary>
    /// Moves on by one step, as a simulation does: time passes, and the states are where the last answer puts them.
    /// Then <see cref="Set"/> those that were measured. After a solve that failed, it follows the answer before.
    /// </summary>
    /// <exception cref="InvalidOperationException">The game is static, or no solve has given an answer.</exception>
    public void Advance()
    {
        if (game.Horizon == 0 || answer is null)
        {
            throw new InvalidOperationException(game.Horizon == 0
                ? "This game is static, so it has no steps to advance by."
                : "There is no plan to follow: no solve has given an answer yet.");
        }

        game = Driving.Advance(game, answer, game.ElapsedSteps - answeredAt);
    }

    private static void Require(bool holds, string name, string rule)
    {
        if (!holds)
        {
            throw new ArgumentException($"'{name}' {rule}.");
        }
    }

    private static Player Measured(Player player, string name, double value)
    {
        var state = player.Dynamics.States.TakeWhile(state => state != name).Count();
        if (state < player.Dynamics.States.Count)
        {
            var states = player.InitialState.ToArray();
            states[state] = value;
            return player with { InitialState = states, InitialRules = player.InitialRules.Remove(state) };
        }

        var past = player.Past.GetValueOrDefault(name, []);
        var applied = (past.IsEmpty ? past : past.Pop()).Push(value);
        return player with { Past = new Dictionary<string, ImmutableStack<double>>(player.Past) { [name] = applied } };
    }

    private void SetParameter(string name, IReadOnlyList<Factor> found, ReadOnlySpan<double> values)
    {
        Require(found is [{ Player: null }, ..], name, "is not a parameter with numbers to change");
        var index = found[0].Index;
        var parameter = game.Parameters[index];
        double[] numbers;
        if (parameter.IsPerStep && !name.Contains('['))
        {
            Require(values.Length == 1 || values.Length >= game.Horizon, name,
                $"takes one number, or at least {game.Horizon}");
            numbers = values is [var only] ? [.. Enumerable.Repeat(only, game.Horizon)] : values.ToArray();
            firstSteps[index] = game.ElapsedSteps;
        }
        else
        {
            Require(values.Length == 1 || values.Length == found.Count, name,
                found.Count == 1 ? "takes one number" : $"takes one number, or {found.Count}");
            Require(found[^1].Position < parameter.Values.Count, name, "is beyond the list that was last given");
            numbers = [.. parameter.Values];
            for (var i = 0; i < found.Count; i++)
            {
                numbers[found[i].Position] = values[Math.Min(i, values.Length - 1)];
            }
        }

        var parameters = game.Parameters.ToArray();
        parameters[index] = parameter with { Values = numbers };

        // Initial states that are expressions follow the parameters.
        game = Factor.Apply(game with { Parameters = parameters }, []);
        toCheck[(index, 0)] = Interval.Point(numbers[0]);
    }

    /// <summary>A list of just one horizon stays with the plan, and a longer one slides along.</summary>
    private Parameter Slid(Parameter parameter, int index)
    {
        var firstStep = parameter.Values.Count == game.Horizon ? game.ElapsedSteps : firstSteps[index];
        var values = new SlidingSeries(parameter.Values, firstStep, game.ElapsedSteps + game.Horizon);
        return parameter.IsPerStep ? parameter with { Values = values } : parameter;
    }
}
