using Goop.Equations;
using Goop.Faces;
using Goop.Numerics;

namespace Goop.Search;

/// <summary>
/// Seeded starts around the user's guess, each inside the bounds and where every function is defined.
/// </summary>
internal sealed class StartingPoints(GameInstance game, Workspace work, SplitMix random)
{
    /// <summary>
    /// Breaks symmetry, such as that of cars exactly in line, and leaves points where a gradient is zero.
    /// </summary>
    private const double Jitter = 0.01;

    private const int Tries = 30;

    /// <param name="spread">How far, in units, each control and variable may be from the guess.</param>
    /// <returns>Null when no point was found at which the game is defined.</returns>
    public double[]? Draw(double[] guess, double spread) => Draw(guess, spread, Jitter);

    /// <summary>A start that is all but a given point.</summary>
    public double[]? Near(double[] point) => Draw(point, 0, 0.01 * Jitter);

    /// <summary>Whether no motion was guessed, and with no control the states end up far out of bounds.</summary>
    public bool DriftsAstray(double[] guess)
    {
        const double Far = 3;
        return Array.Exists(game.Compiled.Steps, step => Outside(step.State) > Far * game.Units.Variables[step.State])
            && game.Model.Inputs.Players.All(player => !player.HasGuessedStates
                && player.Controls.All(series => series.Skip(1).All(control => guess[control.InputIndex] == 0)));

        double Outside(int v)
        {
            var value = guess[game.Compiled.Joint.Problem.Inputs[v]];
            return Math.Abs(value - game.Bounds.Inside(v, value, margin: 0));
        }
    }

    private double[]? Draw(double[] centre, double spread, double jitter)
    {
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var point = Scatter(centre, attempt == 0 ? spread : spread + (Jitter * Math.Pow(1.5, attempt)), jitter);
            Rollout.Follow(game.Compiled, point);
            game.Compiled.Tighten(point);
            if (game.Model.Guards.Length > 0)
            {
                game.Compiled.Domain.MoveInside(point, UnitsByInput());
                game.Compiled.Tighten(point);
            }

            if (IsDefined(point))
            {
                return point;
            }
        }

        return null;
    }

    /// <summary>
    /// A control is moved by the same amount at every step, so that its trajectory really goes elsewhere.
    /// </summary>
    private double[] Scatter(double[] centre, double spread, double jitter)
    {
        double[] point = [.. centre];
        var (family, offset) = (-1, 0.0);
        foreach (var (v, variable) in game.Model.Variables.Index())
        {
            if (variable.Kind is not (VariableKind.Control or VariableKind.Variable))
            {
                continue;
            }

            var unit = game.Units.Variables[v];
            if (variable.Family != family)
            {
                var width = game.Bounds.Width(v);
                var reach = variable.Kind == VariableKind.Variable
                    ? Math.Min(width, 10 * unit)
                    : Math.Min(width / 4, unit);
                (family, offset) = (variable.Family, spread * reach * random.NextSigned());
            }

            var input = variable.Input.InputIndex;
            var inside = game.Bounds.Inside(v, point[input] + offset, 2 * jitter * unit);
            var shake = jitter * Math.Min(unit, 0.1 * game.Bounds.Width(v)) * random.NextSigned();

            // A quantity that nothing is said of is more often positive.
            point[input] = inside + (variable.Kind == VariableKind.Variable && inside == 0 ? Math.Abs(shake) : shake);
        }

        return point;
    }

    public bool IsDefined(double[] point)
    {
        work.Joint.MoveTo(point);
        work.Joint.Evaluator.EvaluateSlopes();
        return Lanes.AreFinite(work.Joint.Evaluator.Values) && Lanes.AreFinite(work.Joint.Evaluator.Slopes);
    }

    private double[] UnitsByInput()
    {
        var units = new double[game.Model.PointSize];
        foreach (var (v, variable) in game.Model.Variables.Index())
        {
            units[variable.Input.InputIndex] = variable.Kind == VariableKind.Slack ? 0 : game.Units.Variables[v];
        }

        return units;
    }
}
