using Goop.Numerics.Expressions;

namespace Goop.Equations;

/// <summary>
/// Finds the states and stages of implicit models for a start. Their rows have no closed form to follow.
/// </summary>
internal static class ImplicitRollout
{
    /// <summary>Where Newton's method does not find a step, the states stand still.</summary>
    public static void Follow(GameModel model, double[] point)
    {
        foreach (var (own, function) in model.Inputs.Players.Zip(model.Readouts.Rates))
        {
            if (function is null || own.Stages.Length == 0)
            {
                continue;
            }

            var integration = new Integration(function, point);
            var (method, substeps) = (ImplicitMethod.Of(function.Dynamics.Integrator), function.Dynamics.Substeps);
            var states = function.Read(model.Inputs, point, step: 0);
            foreach (var (index, stages) in own.Stages.Index())
            {
                integration.Enter(index + 1);
                var found = integration.Implicit(states, method, substeps) ?? [.. stages.Select(_ => states)];
                states = found[^1];
                var ends = own.States.Select(series => series[index + 1]).Zip(states);
                var within = stages.Zip(found).SelectMany(stage => stage.First.Zip(stage.Second));
                foreach (var (input, value) in within.Concat(ends))
                {
                    point[input.InputIndex] = value;
                }
            }
        }
    }

    /// <summary>Spreads the stages of a state, if it has any, evenly between its values at the steps.</summary>
    public static void Interpolate(PlayerInputs[] players, Expression[] series, double[] point)
    {
        foreach (var own in players.Where(player => player.Stages.Length > 0 && player.States.Contains(series)))
        {
            var state = Array.IndexOf(own.States, series);
            foreach (var (index, stages) in own.Stages.Index())
            {
                var (from, to) = (point[series[index].InputIndex], point[series[index + 1].InputIndex]);
                for (var stage = 0; stage < stages.Length; stage++)
                {
                    point[stages[stage][state].InputIndex] = double.Lerp(from, to, (stage + 1.0) / stages.Length);
                }
            }
        }
    }
}
