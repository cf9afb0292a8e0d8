using Goop.Equations;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Nested;

/// <summary>
/// Builds a start for GOOP(σ) from the prices of the levels. From zeros, or from the right trajectories alone, Newton's
/// method does not find a root. For linear levels a cap is the gap row with its multipliers eliminated, and this undoes
/// the elimination.
/// </summary>
internal sealed class Lift(GameInstance game, NestedSystem system, RelaxedLevels relaxed, InteriorPointSolver solver)
{
    // By player and row: the multipliers that the levels lifted so far gave an equality.
    private readonly Dictionary<(int Player, int Row), List<(int Level, double Multiplier)>> earlier = [];

    private double[] X => solver.Point.X;

    /// <summary>Sets the solver's point and data, and returns the vector of inputs.</summary>
    public double[] Apply(double sigma)
    {
        var inputs = new double[system.InputCount];
        relaxed.Point.CopyTo(inputs, 0);
        inputs[system.Sigma] = sigma;
        foreach (var level in game.Compiled.Levels)
        {
            inputs[system.Scales[level.Player][level.Rank]] = level.HasTolerance ? relaxed.Cap(level) : Weight(level);
        }

        solver.Evaluator.Load(inputs);
        for (var v = 0; v < system.Problem.VariableCount; v++)
        {
            X[v] = inputs[system.Problem.Inputs[v]];
        }

        // A level's multipliers depend on the rows of the levels above it.
        for (var rank = 0; rank < game.Model.Depth - 1; rank++)
        {
            solver.Evaluator.MoveTo(X);
            foreach (var (i, primal) in system.Induced.Index().Where(entry => entry.Item.Level == rank))
            {
                X[system.FirstInduced + i] = Multiplier(game.Model.Levels[primal.Player][rank], primal.Row);
                Remember(primal, X[system.FirstInduced + i]);
            }
        }

        solver.Evaluator.MoveTo(X);
        Array.Clear(solver.Point.Multipliers);
        Array.Clear(solver.Point.Slacks);
        foreach (var (r, row) in system.Rows.Index())
        {
            var player = row.Owner == NashProblem.Shared ? game.Model.Functions[row.Source].Mentions[0] : row.Owner;
            solver.Point.Multipliers[r] = Multiplier(game.Model.Levels[player][^1], r);
        }

        Describe();
        return inputs;
    }

    private void Remember(InducedPrimal primal, double multiplier)
    {
        if (system.Rows[primal.Row] is { Kind: NestedRowKind.Original, IsEquality: true })
        {
            earlier.TryAdd((primal.Player, primal.Row), []);
            earlier[(primal.Player, primal.Row)].Add((primal.Level, multiplier));
        }
    }

    private double Multiplier(Level level, int r)
    {
        var row = system.Rows[r];
        switch (row.Kind)
        {
            case NestedRowKind.Original:
                var price = Weight(level) * relaxed.Price(level, row.Source);
                return earlier.TryGetValue((level.Player, r), out var lifted)
                    ? price - lifted.Sum(above => CapMultiplier(level, above.Level) * above.Multiplier)
                    : price;
            case NestedRowKind.Gap:
                return CapMultiplier(level, row.Level);
            case NestedRowKind.Sign:
                var multiplied = system.Induced[row.Source - system.FirstInduced].Row;
                return CapMultiplier(level, row.Level) * Math.Max(0, solver.Evaluator.Values[multiplied]);
            default:
                return 0;
        }
    }

    /// <summary>ν: a level's multiplier on the scaled cap of a level above it.</summary>
    private double CapMultiplier(Level level, int rankAbove)
    {
        var above = game.Model.Levels[level.Player][rankAbove];
        return Weight(level) * relaxed.Price(level, above.Payoff) / Weight(above);
    }

    private double Weight(Level level) => relaxed.Weight(level);

    /// <summary>Says which functions are rows and payoffs, and gives everything a unit.</summary>
    private void Describe()
    {
        var data = solver.Data;
        game.Units.Variables.CopyTo(data.VariableUnits, 0);
        foreach (var (r, row) in system.Rows.Index())
        {
            data.Kinds[r] = row.IsEquality ? RowKind.Equality : RowKind.Inequality;
            data.RowUnits[r] = RowUnit(row);
        }

        for (var v = system.FirstInduced; v < system.Problem.VariableCount; v++)
        {
            data.VariableUnits[v] = VariableUnit(v);
        }

        foreach (var (player, levels) in game.Model.Levels.Index())
        {
            data.Weights[system.Rows.Count + player] = Weight(levels[^1]);
        }
    }

    private double RowUnit(NestedRow row) => row.Kind switch
    {
        NestedRowKind.Original => game.Units.Functions[row.Source],
        NestedRowKind.Stationarity => CostUnit(row.Owner, row.Level) / VariableUnit(row.Source),
        NestedRowKind.Sign => VariableUnit(row.Source),
        _ => CostUnit(row.Owner, row.Level),
    };

    /// <summary>A multiplier's unit is its level's over its row's.</summary>
    private double VariableUnit(int variable)
    {
        if (variable < system.FirstInduced)
        {
            return game.Units.Variables[variable];
        }

        var primal = system.Induced[variable - system.FirstInduced];
        return CostUnit(primal.Player, primal.Level) / RowUnit(system.Rows[primal.Row]);
    }

    private double CostUnit(int player, int rank)
    {
        var level = game.Model.Levels[player][rank];
        return Weight(level) * game.Units.Of(level);
    }
}
