using Goop.Equations;
using Goop.Methods.Scaling;
using Goop.Numerics.Complementarity;

namespace Goop.Methods;

/// <summary>Poses a <see cref="Subgame"/> in terms of levels, and solves it. It serves one thread at a time.</summary>
internal sealed class SubgameSolver(GameModel model, Subgame subgame)
{
    /// <summary>The radius that rounds the tip of a distance, over σ.</summary>
    private const double TipRadius = 10;

    private readonly InteriorPointSolver solver = new(subgame.Problem);

    public Subgame Subgame => subgame;

    public ProblemData Data => solver.Data;

    public Iterate Iterate => solver.Point;

    public Evaluator Evaluator => solver.Evaluator;

    /// <summary>
    /// Takes its variables, and all that it holds fixed, from a point, and evaluates its functions there.
    /// </summary>
    public void MoveTo(double[] point)
    {
        var inputs = subgame.Problem.Inputs;
        for (var v = 0; v < inputs.Length; v++)
        {
            Iterate.X[v] = point[inputs[v]];
        }

        Evaluator.Load(point);
        Evaluator.MoveTo(Iterate.X);
    }

    /// <summary>Evaluates all derivatives, with distances rounded: at a sharp tip the curvature says nothing.</summary>
    public void DifferentiateAt(double[] point, double tipRadius)
    {
        MoveTo(point);
        foreach (var (variable, _) in subgame.Radii)
        {
            Iterate.X[variable] = tipRadius;
        }

        Evaluator.MoveTo(Iterate.X);
        Evaluator.EvaluateSlopes();
        Evaluator.EvaluateCurvatures();
    }

    public void WriteTo(double[] point)
    {
        var inputs = subgame.Problem.Inputs;
        for (var v = 0; v < inputs.Length; v++)
        {
            point[inputs[v]] = Iterate.X[v];
        }
    }

    /// <summary>Starts a problem afresh: the constraints and the slacks' rows down to a rank, and no payoff.</summary>
    public void Pose(Units units, int rank)
    {
        for (var f = 0; f < subgame.Functions.Length; f++)
        {
            var function = model.Functions[subgame.Functions[f]];
            Data.SwitchOff(f);
            Data.RowUnits[f] = units.Functions[subgame.Functions[f]];
            if (function.IsRow && function.Level <= rank && subgame.Problem.Roles[f] != FunctionRole.Payoff)
            {
                Data.Kinds[f] = function.IsEquality ? RowKind.Equality : RowKind.Inequality;
            }
        }

        for (var v = 0; v < subgame.Variables.Length; v++)
        {
            Data.VariableUnits[v] = units.Variables[subgame.Variables[v]];
        }

        foreach (var (_, row) in subgame.Radii)
        {
            Data.Widening[row] = -TipRadius * units.Length;
        }
    }

    /// <summary>Lets some rows give way by σ × softness × their multipliers, each in its own unit.</summary>
    public void Soften(IEnumerable<int> rows, double softness)
    {
        foreach (var f in rows.Select(subgame.Find))
        {
            Data.Softness[f] = softness * Data.RowUnits[f] * Data.RowUnits[f];
        }
    }

    /// <summary>Relaxes each limit by σ, in its own unit or the user's if that is finer.</summary>
    public void WidenConstraints()
    {
        foreach (var f in Limits())
        {
            Data.Widening[f] = Math.Min(Data.RowUnits[f], 1);
        }
    }

    /// <summary>Makes a level's cost part of what its player minimizes.</summary>
    public void Aim(Level level, double weight) => Data.Weights[subgame.Find(level.Payoff)] = weight;

    /// <summary>Keeps a level's cost at most <c>cap + σ × widening</c>.</summary>
    /// <param name="isSoft">Whether it may give way, for when another player can make it impossible.</param>
    public void Cap(Level level, double cap, double widening, bool isSoft = false)
    {
        var f = subgame.Find(level.Payoff);
        if (subgame.Problem.OwnEnds[f] > subgame.Problem.Starts[f])
        {
            Data.Kinds[f] = RowKind.Inequality;
            Data.Offsets[f] = cap;
            Data.Widening[f] = widening;
            Data.Softness[f] = isSoft ? 0.01 * widening * Data.RowUnits[f] : 0;
        }
    }

    /// <summary>Holds a level's pins at the given values, by springs that stiffen as σ falls.</summary>
    public void Pin(Level level, double[] values, double softness)
    {
        var first = subgame.Find(level.Payoff) + 1;
        for (var i = 0; i < values.Length; i++)
        {
            var unit = Data.RowUnits[first + i];
            Data.Kinds[first + i] = RowKind.Equality;
            Data.Offsets[first + i] = -values[i];
            Data.Softness[first + i] = softness * unit * unit;
        }
    }

    public double Cost(Level level) => -Evaluator.Values[subgame.Find(level.Payoff)];

    public double[] PinValues(Level level) =>
        Evaluator.Values.AsSpan(subgame.Find(level.Payoff) + 1, level.PinCount).ToArray();

    public Outcome Solve(Settings settings, IIterationMonitor monitor)
    {
        foreach (var (variable, row) in settings.Start == Start.FromVariables ? subgame.Radii : [])
        {
            Iterate.X[variable] = -settings.RelaxationAt(settings.FirstBarrier) * Data.Widening[row];
        }

        return solver.Solve(settings, monitor);
    }

    /// <summary>After a solve that converged: its multipliers without the barrier's share.</summary>
    public double[] LeastMultipliers() => solver.ShadowPrices();

    /// <summary>The prices at the answer, as those of a level that was aimed at.</summary>
    /// <param name="multipliers">The answer's own if null.</param>
    public LevelPrices Prices(Level level, double[]? multipliers = null)
    {
        multipliers ??= Iterate.Multipliers;
        var weight = Data.Weights[subgame.Find(level.Payoff)];
        var prices = new double[subgame.Functions.Length];
        for (var f = 0; f < prices.Length; f++)
        {
            prices[f] = (multipliers[f] + Data.Weights[f]) / weight;
        }

        return new(subgame, prices);
    }

    private IEnumerable<int> Limits() => Enumerable.Range(0, subgame.Functions.Length).Where(f =>
        Data.Kinds[f] == RowKind.Inequality && model.Functions[subgame.Functions[f]].Kind == FunctionKind.Constraint);
}
