using Goop.Equations;
using Goop.Methods.Starts;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Scaling;

/// <summary>
/// Keeps every decision in sight. A start that happens to lie 1e-7 from a bound suggests a unit of 1e-7. Beside other
/// decisions, one with such a unit seems to change nothing, and neither the solver nor the certificate would move it.
/// </summary>
/// <param name="at">The joint problem, evaluated with its derivatives.</param>
internal sealed class Visibility(CompiledGame compiled, Bounds bounds, Evaluator at)
{
    /// <summary>A unit of a decision should change each function by this share of the most that any does.</summary>
    private const double LeastShare = 0.01;

    // One widening can put another decision out of sight.
    private const int MaxPasses = 4;

    private readonly GameModel model = compiled.Model;
    private readonly NashProblem problem = compiled.Joint.Problem;

    /// <summary>Widens units up to the user's own, or to the room between bounds. Returns the largest factor.</summary>
    public double Widen(double[] units)
    {
        double[] before = [.. units];
        for (var pass = 0; pass < MaxPasses && Enumerable.Range(0, units.Length).Any(v => units[v] < Widest(v)); pass++)
        {
            var needs = Needs(units);
            for (var v = 0; v < units.Length; v++)
            {
                units[v] = Math.Max(units[v], Math.Min(needs[model.Variables[v].Family], Widest(v)));
            }
        }

        return units.Zip(before, (unit, was) => unit / was).DefaultIfEmpty(1).Max();
    }

    private double Widest(int v) => model.Variables[v].Kind == VariableKind.Slack ? 0 : Math.Min(1, bounds.Width(v));

    /// <summary>By family: the least unit at which it shows in every function that it enters.</summary>
    private double[] Needs(double[] units)
    {
        var needs = new double[units.Length];
        var bends = new double[units.Length];
        for (var f = 0; f < problem.FunctionCount; f++)
        {
            for (var c = problem.CurvatureStarts[f]; c < problem.CurvatureStarts[f + 1]; c++)
            {
                if (problem.Curvatures[c] is var (_, row, column) && row == column)
                {
                    bends[row] = 0.5 * Math.Abs(at.Curvatures[c]);
                }
            }

            var largest = 0.0;
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                var (v, slope) = (problem.Columns[p], Math.Abs(at.Slopes[p]));
                largest = double.MaxNumber(largest, units[v] * (slope + (bends[v] * units[v])));
            }

            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                var (v, change) = (problem.Columns[p], LeastShare * largest);
                var need = Math.Min(change / Math.Abs(at.Slopes[p]), Math.Sqrt(change / bends[v]));
                ref var familyNeed = ref needs[model.Variables[v].Family];
                familyNeed = double.IsFinite(need) ? Math.Max(familyNeed, need) : familyNeed;
                bends[v] = 0;
            }
        }

        return needs;
    }
}
