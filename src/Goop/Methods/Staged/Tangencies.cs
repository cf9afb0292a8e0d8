using Goop.Equations;

namespace Goop.Methods.Staged;

/// <summary>
/// The curved rows that finished levels press against. A level that just touches a disc has one best point, but its cap
/// leaves a lens of width √σ, in which Newton's method crawls. Freezing the decisions that the row is curved in leaves
/// none.
/// </summary>
internal sealed class Tangencies(SolveRun run, SubgameSolver solver, Freezing freezing)
{
    /// <summary>The least curvature of a Lagrangian, in the units of its level and a decision, that fixes it.</summary>
    private const double LeastCurvature = 1e-3;

    /// <summary>In a unit this much smaller, damping keeps a decision still, and it counts as stationary.</summary>
    private const double FrozenUnit = 1e-13;

    // By their indices in the subgame: the variables, and the rows and payoffs that touch.
    private readonly HashSet<int> frozen = [];
    private readonly HashSet<int> touching = [];

    /// <summary>Notes what some levels have fixed. The solver must stand where it has just solved them.</summary>
    public void Note(params Level[] levels)
    {
        var candidates = Array.FindAll(levels, level => freezing == Freezing.All || !level.IsCoupled);
        if (freezing == Freezing.None || !run.Compiled.HasCurvedRows || candidates.Length == 0)
        {
            return;
        }

        solver.Evaluator.EvaluateCurvatures();
        foreach (var level in candidates)
        {
            var curvatures = Curvatures(level);
            if (freezing == Freezing.Separable && !curvatures.TrueForAll(entry => entry.IsConvexInOne))
            {
                continue;
            }

            foreach (var entry in curvatures.Where(entry => entry.IsConvexInOne && entry.IsOfLimit))
            {
                frozen.Add(entry.Variable);
                touching.UnionWith([entry.Function, solver.Subgame.Find(level.Payoff)]);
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
        var multipliers = solver.LeastMultipliers();
        foreach (var f in touching)
        {
            multipliers[f] = double.PositiveInfinity;
        }

        return multipliers;
    }

    /// <summary>The second derivatives that count in the Lagrangian of a level.</summary>
    private List<Entry> Curvatures(Level level)
    {
        var (subgame, data) = (solver.Subgame, solver.Data);
        var least = LeastCurvature * data.Weights[subgame.Find(level.Payoff)] * run.Units.Of(level);
        var entries = new List<Entry>();
        foreach (var (i, (f, row, column)) in subgame.Problem.Curvatures.Index())
        {
            var price = solver.Iterate.Multipliers[f] + data.Weights[f];
            var size = -price * solver.Evaluator.Curvatures[i] * data.VariableUnits[row] * data.VariableUnits[column];
            if (Math.Abs(size) > least && Owner(row) == level.Player && Owner(column) == level.Player)
            {
                var function = run.Model.Functions[subgame.Functions[f]];
                var isOfLimit = function is { IsRow: true, IsEquality: false } && function.Owner == level.Player;
                entries.Add(new(f, row, IsConvexInOne: row == column && size > 0, isOfLimit));
            }
        }

        return entries;

        int Owner(int variable) => run.Model.Variables[subgame.Variables[variable]].Owner;
    }

    /// <param name="IsConvexInOne">Whether it is positive and on the diagonal.</param>
    /// <param name="IsOfLimit">Whether its function is one of the player's own inequalities.</param>
    private readonly record struct Entry(int Function, int Variable, bool IsConvexInOne, bool IsOfLimit);
}
