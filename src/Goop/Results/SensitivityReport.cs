using Goop.Documents;
using Goop.Equations;
using Goop.Faces;
using Goop.Games;
using Goop.Methods;
using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;
using Goop.Search;

namespace Goop.Results;

/// <summary>Gives a result the derivatives that <c>solver.sensitivities</c> asks for, and words their doubts.</summary>
internal sealed class SensitivityReport(Game game, GameSignature signature, Candidate best, Workspace work)
{
    private const int MostNamed = 5;

    private readonly GameModel model = best.Game.Model;
    private readonly double[] point = best.Answer.Point;

    public SolveResult AddTo(SolveResult result)
    {
        if (game.Options.Sensitivities.Count == 0)
        {
            return result;
        }

        if (!best.IsSuccess)
        {
            return result with { Warnings = [.. result.Warnings, "There are no sensitivities without an answer."] };
        }

        var (factors, warnings) = (new Factors(game), new List<string>(result.Warnings));
        var asked = game.Options.Sensitivities
            .SelectMany(name => factors.Find(name, fault => warnings.Add($"solver.sensitivities: {fault}")))
            .Distinct();
        var sensitivity = new Sensitivity(best.Game, work, point, [.. best.Answer.Faces.OfType<Face>()], LeastCost);
        var found = asked.Select(factor => (factor.Name, Derivative: work.Monitor.Deadline.HasPassed
                ? new(null, 0, Doubt.NoSystem)
                : sensitivity.To(factor.Default, value => PointAt(factor, value))))
            .ToList();
        warnings.AddRange(found.Where(entry => entry.Derivative.Doubt != Doubt.None)
            .GroupBy(entry => Reason(entry.Derivative), entry => $"'{entry.Name}'")
            .Select(names => $"The sensitivity to {Listed([.. names])} is not smooth: {names.Key}"));
        return result with
        {
            Sensitivities = found.ConvertAll(entry => Describe(entry.Name, entry.Derivative)),
            Warnings = warnings,
        };
    }

    private static string Listed(List<string> names) => string.Join(", ", names.Take(MostNamed))
        + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");

    private static Dictionary<string, Output>? Difference(
        Dictionary<string, Output>? above, Dictionary<string, Output>? below, double width) => above?.ToDictionary(
        entry => entry.Key,
        entry => entry.Value with
        {
            Values = [.. entry.Value.Values.Zip(below![entry.Key].Values, (high, low) => (high - low) / width)],
        });

    private double[] PointAt(Factor factor, double value)
    {
        double[] moved = [.. point];
        model.Inputs.WriteData(Factor.Apply(game, [(factor, value)]), signature, moved);

        // An initial state that its player chooses is no datum.
        foreach (var start in model.Inputs.Players.SelectMany(player => player.States, (_, series) => series[0]))
        {
            moved[start.InputIndex] = start.Varies ? point[start.InputIndex] : moved[start.InputIndex];
        }

        return moved;
    }

    private double LeastCost(double[] at, Level level)
    {
        best.Game.Compiled.Tighten(at);
        var moved = best.Game with { Floors = best.Game.Compiled.Floors(at) };
        var stages = new Stages(moved, work, work.Solvers.Response(level.Player), [level.Player]);
        return stages.Solve(at, best.Answer.Faces).Faces[moved.Compiled.IndexOf(level)]?.Cost ?? double.NaN;
    }

    private SensitivityResult Describe(string name, Derivative derivative)
    {
        if (derivative is not { Direction: { } direction, Step: var step })
        {
            return new(name, false, []);
        }

        double[] above = [.. point], below = [.. point];
        for (var i = 0; i < point.Length; i++)
        {
            above[i] += step * direction[i];
            below[i] -= step * direction[i];
        }

        var compiled = best.Game.Compiled;
        var (highs, lows) = (compiled.PreferenceValues(above), compiled.PreferenceValues(below));
        return new(name, derivative.Doubt == Doubt.None, [.. game.Players.Select(Player)])
        {
            Outputs = Difference(
                OutputReport.OfGame(game, model, above), OutputReport.OfGame(game, model, below), 2 * step),
        };

        PlayerSensitivity Player(Player player, int index)
        {
            var inputs = model.Inputs.Players[index];
            return new(
                player.Name,
                player.Dynamics.States.Zip(inputs.States).ToDictionary(pair => pair.First, pair => Read(pair.Second)),
                player.Dynamics.Controls.Zip(inputs.Controls)
                    .ToDictionary(pair => pair.First, pair => Read(pair.Second[1..])),
                player.Variables.Zip(Read(inputs.Variables)).ToDictionary(),
                [.. model.Levels[index].Select(compiled.IndexOf).Select(i => (highs[i] - lows[i]) / (2 * step))])
            {
                Outputs = Difference(
                    OutputReport.OfPlayer(game, model, above, index),
                    OutputReport.OfPlayer(game, model, below, index),
                    2 * step),
            };
        }

        // Adding zero turns −0 into 0.
        double[] Read(Expression[] inputs) => Array.ConvertAll(inputs, input => direction[input.InputIndex] + 0.0);
    }

    private string Reason(Derivative derivative) => derivative.Doubt switch
    {
        Doubt.NoSystem when work.Monitor.Deadline.HasPassed => "the solve was stopped before it was worked out.",
        Doubt.NoSystem => "the equations of the tight constraints could not be solved accurately at this answer, so "
            + "it has no numbers. Compare two solves instead.",
        Doubt.NotIsolated => "the equilibrium is not isolated, since some decisions can move at no cost to anybody. "
            + "Add a last preference that chooses among them.",
        Doubt.Kink => "the game has a kink at this value, or is not defined on both sides of it.",
        Doubt.FaceChanges => "the constraints that are tight now cannot all stay so, or a tie is about to break, so "
            + "the equilibrium turns or jumps here.",
        Doubt.RowBinds => $"{Name(derivative.Function!.Value)} is about to bind, so it holds on one side at most.",
        _ => $"{Name(derivative.Function!.Value)} is about to stop binding, so it holds on one side at most.",
    };

    private string Name(int index)
    {
        var function = model.Functions[index];
        var owner = function.Owner == NashProblem.Shared ? null : game.Players[function.Owner];
        var whose = owner is null ? "" : $" of '{owner.Name}'";
        var when = function.Step > 0 ? $" at step {function.Step}" : "";
        return function switch
        {
            { Kind: FunctionKind.Constraint } =>
                $"the constraint '{(owner?.Constraints ?? game.SharedConstraints)[function.Source].Name}'{whose}{when}",
            { Kind: FunctionKind.Payoff } => $"the tolerance on '{owner!.Preferences[function.Level].Name}'{whose}",
            { Level: not GameModel.Always } => $"a term of '{owner!.Preferences[function.Level].Name}'{whose}",
            _ => $"a term of a constraint{whose}",
        };
    }
}
