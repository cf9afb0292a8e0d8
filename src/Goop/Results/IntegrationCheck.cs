using Goop.Equations;
using Goop.Games;

namespace Goop.Results;

/// <summary>Integrates each model with derivatives again, finely, under the controls of an answer.</summary>
internal static class IntegrationCheck
{
    // As shares of a state's range: what may be reported without a warning, and how finely the check integrates.
    private const double Allowed = 1e-3;
    private const double Accuracy = 1e-5;

    // The solver leaves errors of about this size in a state that should stand still.
    private const double Noise = 1e-6;

    private const int MostHalvings = 9;

    // Operations for one player, a few tenths of a second. The steps that they do not reach go unchecked.
    private const double MostEffort = 2e8;

    public static IEnumerable<string> Warnings(Game game, GameModel model, double[] point)
    {
        foreach (var (player, function) in game.Players.Zip(model.Readouts.Rates))
        {
            if (function is not null
                && Worst(player, function, game.Horizon, model.Inputs, point) is var (state, step, error))
            {
                var advice = player.Dynamics.Integrator == Integrator.Radau
                    ? "Give the model more \"substeps\" for its \"radau\" integrator."
                    : "Give the model more \"substeps\", or \"integrator\": \"radau\" if it is stiff.";
                yield return $"The dynamics of {player.Name} are integrated too coarsely: under these controls, "
                    + $"{player.Dynamics.States[state]} at step {step} is {error:g2} from its true motion. {advice}";
            }
        }
    }

    /// <summary>The error that is largest beside its state's range; null when none is too large.</summary>
    private static (int State, int Step, double Error)? Worst(
        Player player, RateFunction function, int horizon, GameInputs inputs, double[] point)
    {
        var (reported, ranges) = (new double[horizon + 1][], new double[function.States.Length]);
        for (var step = 0; step <= horizon; step++)
        {
            reported[step] = function.Read(inputs, point, step);
        }

        for (var i = 0; i < ranges.Length; i++)
        {
            ranges[i] = RangeOf(reported, i);
        }

        var integration = new Integration(function, point);
        var (states, coarse, largest) = (reported[0], new double[ranges.Length], Allowed);
        (int, int, double)? worst = null;
        for (var step = 1; step <= horizon && integration.Effort < MostEffort; step++)
        {
            integration.Enter(step);
            for (var i = 0; i < states.Length; i++)
            {
                coarse[i] = states[i] + reported[step][i] - reported[step - 1][i];
            }

            if (FineStep(integration, states, coarse, player.Dynamics.Substeps, ranges) is not { } next)
            {
                break;
            }

            states = next;
            for (var i = 0; i < player.Dynamics.States.Count; i++)
            {
                var error = Math.Abs(states[i] - reported[step][i]);
                (largest, worst) =
                    error > largest * ranges[i] ? (error / ranges[i], (i, step, error)) : (largest, worst);
            }
        }

        return worst;
    }

    private static double RangeOf(double[][] series, int state)
    {
        var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var states in series)
        {
            (least, most) = (Math.Min(least, states[state]), Math.Max(most, states[state]));
        }

        return most - least + (Noise / Allowed * Math.Max(1, 1e-3 * Math.Max(-least, most)));
    }

    /// <summary>
    /// Halves the substeps until two results agree: twice explicitly, which is cheap, and then by Radau's method,
    /// which stiffness does not trouble. Null where the motion cannot be followed.
    /// </summary>
    /// <param name="reported">Where the answer's own step leads from the start.</param>
    private static double[]? FineStep(
        Integration integration, double[] start, double[] reported, int substeps, double[] ranges)
    {
        var fine = reported;
        for (var halvings = 1; halvings <= 2; halvings++)
        {
            (var coarse, fine) = (fine, integration.Explicit(start, substeps << halvings));
            if (Agree(coarse, fine, ranges))
            {
                return fine;
            }
        }

        fine = null;
        for (var halvings = 0; halvings <= MostHalvings && integration.Effort < MostEffort; halvings++)
        {
            var coarse = fine;
            fine = integration.Implicit(start, ImplicitMethod.Radau, 2 << halvings)?[^1];
            if (Agree(coarse, fine, ranges))
            {
                return fine;
            }
        }

        return integration.Effort < MostEffort ? fine : null;
    }

    private static bool Agree(double[]? a, double[]? b, double[] ranges)
    {
        var agree = a is not null && b is not null;
        for (var i = 0; agree && i < ranges.Length; i++)
        {
            // A state that has run away in the answer has a range that would excuse anything.
            agree = Math.Abs(a![i] - b![i]) <= Accuracy * Math.Min(ranges[i], 1 + Math.Abs(b[i]));
        }

        return agree;
    }
}
