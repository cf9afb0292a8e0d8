using Goop.Equations;
using Goop.Numerics;

namespace Goop.Faces;

/// <summary>
/// Keeps the gradients of finished levels' Lagrangians where they are, by the method of multipliers. The penalty is a
/// Lagrangian less its tangent plane (its Bregman distance), so it needs no row and no third derivative, and is exactly
/// zero along the level's solutions.
/// </summary>
internal sealed class StationarityHold(SubgameSolver solver)
{
    // In scaled units. Rounding grows with the penalty, so a convex level, which cannot be lost, gets less. So does the
    // tip of a distance, which is sharp enough.
    private const double Penalty = 1e7;
    private const double ConvexShare = 0.1;
    private const double LargestCurvature = 1e11;

    /// <summary>A later level may be concave where an earlier one is convex, so it must weigh less.</summary>
    private const double LaterShare = 0.03;

    // By function of the subgame. They stay empty while no level is held this way.
    private double[] weights = [];
    private double[] anchor = [];
    private double[] anchorSlopes = [];

    public bool IsEmpty => weights.Length == 0;

    /// <summary>Adds the penalty to the solver's problem, about the point where the solver stands.</summary>
    /// <param name="lagrangians">For each stage, the curved terms of its players' Lagrangians together.</param>
    public void Apply(List<Dictionary<int, double>> lagrangians, Convexity.Reading convexity)
    {
        var isConvex = lagrangians.SelectMany(terms => terms)
            .All(term => term.Value > 0 && convexity.IsConcave(term.Key));
        var share = isConvex ? ConvexShare : 1;
        foreach (var terms in lagrangians.Where(terms => terms.Count > 0))
        {
            if (IsEmpty)
            {
                weights = Lanes.New(solver.Subgame.Functions.Length);
                solver.Evaluator.EvaluateSlopes();
                solver.Evaluator.EvaluateCurvatures();
            }

            var penalty = Math.Clamp(LargestCurvature / Curvature(terms), 1e3, Math.Max(1e4, share * Penalty));
            foreach (var (function, price) in terms)
            {
                weights[solver.Subgame.Find(function)] += penalty * price;
            }

            share *= LaterShare;
        }

        if (!IsEmpty)
        {
            (anchor, anchorSlopes) = ([.. solver.Iterate.X], Slopes());
            Lanes.Advance(solver.Data.Weights, 1, weights, solver.Data.Weights);
            Lanes.Advance(solver.Data.LinearTerms, -1, anchorSlopes, solver.Data.LinearTerms);
        }
    }

    /// <summary>Makes the penalty's force at the solver's point a constant one, which takes its error away.</summary>
    public void UpdateMultipliers() => Lanes.Advance(solver.Data.LinearTerms, 1, Forces(), solver.Data.LinearTerms);

    /// <summary>What the solver's point has gained by straining the penalty.</summary>
    public double Work() =>
        IsEmpty ? 0 : -Forces().Select((force, v) => force * (solver.Iterate.X[v] - anchor[v])).Sum();

    /// <summary>The largest force of the penalty on a player's decisions, in their units.</summary>
    public double Load(GameModel model, int player) => IsEmpty ? 0 : Forces()
        .Zip(solver.Subgame.Variables, solver.Data.VariableUnits)
        .Max(entry => model.Variables[entry.Second].Owner == player ? Math.Abs(entry.First * entry.Third) : 0);

    private double[] Forces()
    {
        var forces = Slopes();
        Lanes.Advance(forces, -1, anchorSlopes, forces);
        return forces;
    }

    private double[] Slopes()
    {
        var (problem, slopes) = (solver.Subgame.Problem, Lanes.New(solver.Subgame.Variables.Length));
        for (var f = 0; f < problem.FunctionCount; f++)
        {
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f] && weights[f] != 0; p++)
            {
                slopes[problem.Columns[p]] += weights[f] * solver.Evaluator.Slopes[p];
            }
        }

        return slopes;
    }

    private double Curvature(Dictionary<int, double> terms)
    {
        var (problem, units, largest) = (solver.Subgame.Problem, solver.Data.VariableUnits, 0.0);
        foreach (var (function, price) in terms)
        {
            var f = solver.Subgame.Find(function);
            for (var c = problem.CurvatureStarts[f]; c < problem.CurvatureStarts[f + 1]; c++)
            {
                var (_, row, column) = problem.Curvatures[c];
                var curvature = Math.Abs(price * solver.Evaluator.Curvatures[c]);
                largest = double.MaxNumber(largest, curvature * units[row] * units[column]);
            }
        }

        return largest;
    }
}
