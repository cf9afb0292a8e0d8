namespace Goop.Numerics.Complementarity;

/// <summary>Completes a start: gives it slacks and multipliers whose products are near the barrier.</summary>
internal static class Centring
{
    public static void Prepare(BarrierProblem problem, double[] values, Iterate point)
    {
        var start = problem.Settings.Start;
        if (start == Start.Unchanged)
        {
            return;
        }

        for (var f = 0; f < values.Length; f++)
        {
            var isKept = start == Start.FromMultipliers && problem.Data.Kinds[f] != RowKind.Off;
            point.Multipliers[f] = isKept ? point.Multipliers[f] : 0;
        }

        Array.Clear(point.Slacks);
        Array.Clear(point.Stretches);
        var barrier = problem.Barrier;
        var balanced = Tune.Push * Math.Sqrt(barrier);
        foreach (var r in problem.Inequalities)
        {
            var value = values[r] + problem.Offsets[r];
            var multiplier = point.Multipliers[r];
            var least = balanced * problem.Data.RowUnits[r];
            if (multiplier * least > barrier)
            {
                least = barrier / multiplier;
            }

            point.Slacks[r] = Math.Max(Math.Max(value, least), start == Start.FromVariables ? -value : 0);
            point.Multipliers[r] = Math.Max(multiplier, barrier / point.Slacks[r]);
        }

        foreach (var r in problem.SoftRows)
        {
            point.Stretches[r] = problem.Compliances[r] * point.Multipliers[r];
        }
    }
}
