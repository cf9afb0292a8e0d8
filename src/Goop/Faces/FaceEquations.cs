using Goop.Equations;
using Goop.Numerics.Complementarity;

namespace Goop.Faces;

/// <summary>The residuals of a <see cref="FaceSystem"/> and its Jacobian, both scaled, at given unknowns.</summary>
internal sealed class FaceEquations
{
    /// <summary>Third derivatives are differences of Hessians this far apart, in the variables' units.</summary>
    private const double Difference = 1e-5;

    private readonly GameInstance game;
    private readonly FaceLayout layout;
    private readonly NashProblem problem;
    private readonly Evaluator at;
    private readonly double[] unknowns;

    /// <param name="joint">It holds the game's data, and is left at the unknowns.</param>
    public FaceEquations(GameInstance game, FaceLayout layout, SubgameSolver joint, double[] unknowns)
    {
        (this.game, this.layout, this.unknowns) = (game, layout, unknowns);
        (problem, at) = (joint.Subgame.Problem, joint.Evaluator);
        Residuals = new double[layout.EquationUnits.Count];
        foreach (var block in layout.Blocks)
        {
            Array.ForEach(block.Shifts, shift => AddThirdDerivatives(block, shift));
        }

        Differentiate(unknowns);
        foreach (var (f, (equation, offset)) in layout.TightRows)
        {
            AddTightRow(f, equation, joint.Subgame.Radii.Any(radius => radius.Row == f) ? -at.Values[f] : offset);
        }

        foreach (var block in layout.Blocks)
        {
            AddGradient(block);
            Array.ForEach(block.Shifts, shift => AddShift(block, shift));
        }
    }

    public double[] Residuals { get; }

    /// <summary>The same places at any unknowns.</summary>
    public List<(int Row, int Column)> Places { get; } = [];

    public List<double> Numbers { get; } = [];

    public double Error => Residuals.Aggregate(0.0, (most, residual) => Math.Max(most, Math.Abs(residual)));

    private void Differentiate(double[] x)
    {
        at.MoveTo(x);
        at.EvaluateSlopes();
        at.EvaluateCurvatures();
    }

    private void AddTightRow(int f, int equation, double offset)
    {
        AddResidual(equation, at.Values[f] + offset);
        for (var p = problem.Starts[f]; p < problem.Starts[f + 1]; p++)
        {
            AddSlope(equation, problem.Columns[p], at.Slopes[p]);
        }
    }

    /// <summary>The gradient of the level's Lagrangian, in its player's decisions.</summary>
    private void AddGradient(FaceLayout.Block block)
    {
        foreach (var (f, unknown, price) in Terms(block))
        {
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                if (block.Equations.TryGetValue(problem.Columns[p], out var equation))
                {
                    AddResidual(equation, price * at.Slopes[p]);
                    AddSlope(equation, unknown, at.Slopes[p]);
                }
            }

            foreach (var (equation, column, curvature) in Hessian(f, block))
            {
                AddSlope(equation, column, price * curvature);
            }
        }
    }

    /// <summary>H w, with the Hessian of the level above.</summary>
    private void AddShift(FaceLayout.Block block, FaceLayout.Shift shift)
    {
        foreach (var (f, unknown, price) in Terms(shift.Above))
        {
            foreach (var (equation, column, curvature) in Hessian(f, block))
            {
                if (shift.Unknowns.TryGetValue(column, out var w))
                {
                    AddResidual(equation, price * curvature * unknowns[w]);
                    AddSlope(equation, w, price * curvature);
                    AddSlope(equation, unknown, curvature * unknowns[w]);
                }
            }
        }

        foreach (var ((f, _), equation) in shift.Above.Multipliers.Zip(shift.Tangents))
        {
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                if (shift.Unknowns.TryGetValue(problem.Columns[p], out var w))
                {
                    AddResidual(equation, at.Slopes[p] * unknowns[w]);
                    AddSlope(equation, w, at.Slopes[p]);
                }
            }

            foreach (var (row, column, curvature) in Hessian(f))
            {
                if (shift.Unknowns.TryGetValue(row, out var w))
                {
                    AddSlope(equation, column, curvature * unknowns[w]);
                }
            }
        }
    }

    /// <summary>The change of H w with the point is the change of H along w.</summary>
    private void AddThirdDerivatives(FaceLayout.Block block, FaceLayout.Shift shift)
    {
        var size = shift.Unknowns.Select(w => Math.Abs(unknowns[w.Value]) / game.Units.Variables[w.Key]).DefaultIfEmpty().Max();
        foreach (var sign in (int[])[1, -1])
        {
            var x = unknowns[..problem.VariableCount];
            foreach (var (v, w) in shift.Unknowns)
            {
                x[v] += size > 0 ? sign * Difference * unknowns[w] / size : 0;
            }

            Differentiate(x);
            foreach (var (f, _, price) in Terms(shift.Above))
            {
                foreach (var (equation, column, curvature) in Hessian(f, block))
                {
                    AddSlope(equation, column, sign * price * curvature * size / (2 * Difference));
                }
            }
        }
    }

    /// <summary>The payoff, whose price is no unknown, and the tight rows.</summary>
    private IEnumerable<(int Function, int Unknown, double Price)> Terms(FaceLayout.Block block) => block.Multipliers
        .Select(row => (row.Function, row.Unknown, unknowns[row.Unknown]))
        .Append((block.Face.Level.Payoff, -1, 1));

    private IEnumerable<(int Equation, int Column, double Value)> Hessian(int f, FaceLayout.Block block) => Hessian(f)
        .Where(entry => block.Equations.ContainsKey(entry.Row))
        .Select(entry => (block.Equations[entry.Row], entry.Column, entry.Value));

    private IEnumerable<(int Row, int Column, double Value)> Hessian(int f)
    {
        for (var c = problem.CurvatureStarts[f]; c < problem.CurvatureStarts[f + 1]; c++)
        {
            var (_, row, column) = problem.Curvatures[c];
            yield return (row, column, at.Curvatures[c]);
            if (problem.IsSymmetric && row != column)
            {
                yield return (column, row, at.Curvatures[c]);
            }
        }
    }

    private void AddResidual(int equation, double value) => Residuals[equation] += value / layout.EquationUnits[equation];

    private void AddSlope(int equation, int unknown, double slope)
    {
        if (unknown >= 0)
        {
            Places.Add((equation, unknown));
            Numbers.Add(slope * layout.UnknownUnits[unknown] / layout.EquationUnits[equation]);
        }
    }
}
