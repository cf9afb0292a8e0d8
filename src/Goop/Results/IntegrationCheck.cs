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
        double[][] reported = [.. Enumerable.Range(0, horizon + 1).Select(step => function.Read(inputs, point, step))];
        double[] ranges = [.. function.States.Select((_, i) => RangeOf([.. reported.Select(states => states[i])]))];
        var integration = new Integration(function, point);
        var (states, largest) = (reported[0], Allowed);
        (int, int, double)? worst = null;
        for (var step = 1; step <= horizon && integration.Effort < MostEffort; step++)
        {
            integration.Enter(step);
            if (FineStep(integration, states, player.Dynamics.Substeps, ranges) is not { } next)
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

    private static double RangeOf(double[] series) =>
        series.Max() - series.Min() + (Noise / Allowed * Math.Max(1, 1e-3 * series.Max(Math.Abs)));

    /// <summary>
    /// Halves the substeps until two results agree: once explicitly, which is cheap, and then by Radau's method,
    /// which stiffness does not trouble. Null where the motion cannot be followed.
    /// </summary>
    private static double[]? FineStep(Integration integration, double[] start, int substeps, double[] ranges)
    {
        double[]? fine = integration.Explicit(start, 4 * substeps);
        if (Agree(integration.Explicit(start, 2 * substeps), fine))
        {
            return fine;
        }

        fine = null;
        for (var halvings = 0; halvings <= MostHalvings && integration.Effort < MostEffort; halvings++)
        {
            var coarse = fine;
            fine = integration.Implicit(start, ImplicitMethod.Radau, 2 << halvings)?[^1];
            if (Agree(coarse, fine))
            {
                return fine;
            }
        }

        return integration.Effort < MostEffort ? fine : null;

        // A state that has run away in the answer has a range that would excuse anything.
        bool Agree(double[]? a, double[]? b) => a is not null && b is not null && Enumerable.Range(0, a.Length).All(i =>
            Math.Abs(a[i] - b[i]) <= Accuracy * Math.Min(ranges[i], 1 + Math.Abs(b[i])));
    }
}
