using Goop.Equations;

namespace Goop.Methods.Staged;

/// <summary>
/// The curved rows that finished levels press against. A level that just touches a disc has one best point, but its cap
/// leaves a lens of width √σ, in which Newton's method crawls. Freezing the decisions that the row is curved in leaves
/// none. That is exact for a strictly convex row in a convex problem; for any other, the certificate decides.
/// </summary>
/// <param name="isUsed">If not, nothing is noted, and so nothing is frozen.</param>
internal sealed class Tangencies(SolveRun run, SubgameSolver solver, bool isUsed)
{
    /// <summary>The least curvature of a Lagrangian, in the units of its level and a decision, that fixes it.</summary>
    private const double LeastCurvature = 1e-3;

    /// <summary>In a unit this much smaller, damping keeps a decision still, and it counts as stationary.</summary>
    private const double FrozenUnit = 1e-13;

    // By their indices in the subgame: the variables, and the rows and payoffs that touch.
    private readonly HashSet<int> frozen = [];
    private readonly HashSet<int> touching = [];

    /// <summary>Notes what a level has fixed. The solver must stand where it has just solved that level.</summary>
    public void Note(Level level)
    {
        if (!isUsed)
        {
            return;
        }

        var (subgame, data) = (solver.Subgame, solver.Data);
        var scale = data.Weights[subgame.Find(level.Payoff)] * run.Units.Of(level);
        solver.Evaluator.EvaluateCurvatures();
        foreach (var (i, (f, row, column)) in subgame.Problem.Curvatures.Index())
        {
            var function = run.Model.Functions[subgame.Functions[f]];
            var curvature = -solver.Iterate.Multipliers[f] * solver.Evaluator.Curvatures[i];
            if (row == column && function is { IsRow: true, IsEquality: false } && function.Owner == level.Player
                && curvature * Math.Pow(data.VariableUnits[row], 2) > LeastCurvature * scale)
            {
                frozen.Add(row);
                touching.UnionWith([f, subgame.Find(level.Payoff)]);
            }
        }
    }

    /// <summary>Changes the problem that the solver has been posed.</summary>
    public void Freeze()
    {
        foreach (var variable in frozen)
        {
            solver.Data.VariableUnits[variable] *= FrozenUnit;
        }

        if (frozen.Count > 0)
        {
            // A row whose decisions are all frozen would have no interior.
            solver.WidenConstraints();
        }
    }

    /// <summary>The shadow prices where the solver stands. Those of what touches are infinite: e buys √e.</summary>
    public double[] Multipliers()
    {
        double[] multipliers = [.. solver.LeastMultipliers()];
        foreach (var f in touching)
        {
            multipliers[f] = double.PositiveInfinity;
        }

        return multipliers;
    }
}
