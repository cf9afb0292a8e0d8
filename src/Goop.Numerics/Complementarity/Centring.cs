namespace Goop.Numerics.Complementarity;

/// <summary>Completes a start: gives it slacks and multipliers that suit the barrier.</summary>
internal static class Centring
{
    /// <summary>
    /// The first multiplier of a row that seems to bind, in its unit. One that is too large falls in a step; one that
    /// is too small lets each step run into the boundary while it grows.
    /// </summary>
    private const double BindingMultiplier = 3;

    /// <summary>Raises each product of a slack and its multiplier that is below the barrier.</summary>
    public static void Lift(BarrierProblem problem, Iterate point)
    {
        var barrier = problem.Barrier;
        for (var f = 0; f < problem.Structure.FunctionCount; f++)
        {
            if (problem.IsInequality[f] > 0 && point.Slacks[f] * point.Multipliers[f] < barrier)
            {
                var slack = Math.Min(barrier / point.Multipliers[f], Math.Sqrt(barrier) * problem.Data.RowUnits[f]);
                point.Slacks[f] = Math.Max(point.Slacks[f], slack);
                point.Multipliers[f] = barrier / point.Slacks[f];
            }
        }
    }

    public static void Prepare(BarrierProblem problem, double[] values, Iterate point)
    {
        var (start, kinds, barrier) = (problem.Settings.Start, problem.Data.Kinds, problem.Barrier);
        if (start == Start.Unchanged)
        {
            return;
        }

        var margin = Math.Sqrt(barrier);
        for (var f = 0; f < kinds.Length; f++)
        {
            var multiplier = start == Start.FromMultipliers && kinds[f] != RowKind.Off ? point.Multipliers[f] : 0;
            var slack = 0.0;
            if (kinds[f] == RowKind.Inequality)
            {
                var value = values[f] + problem.Offsets[f];
                var least = margin * problem.Data.RowUnits[f];
                if (start == Start.FromVariables)
                {
                    slack = double.MaxNative(Math.Abs(value), least);
                    multiplier = BindingMultiplier * margin * least / (slack * slack);
                }
                else
                {
                    slack = Math.Max(value, multiplier * least > barrier ? barrier / multiplier : least);
                }

                multiplier = double.MaxNative(multiplier, barrier / slack);
            }

            point.Slacks[f] = slack;
            point.Multipliers[f] = multiplier;
            point.Stretches[f] = problem.Compliances[f] * multiplier;
        }
    }
}
