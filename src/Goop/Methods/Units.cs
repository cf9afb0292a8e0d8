using Goop.Equations;
using Goop.Numerics.Complementarity;

namespace Goop.Methods;

/// <summary>
/// A typical change in each variable and function of a game, in the user's units. They come from distances and
/// derivatives, never from the size of a number, so they do not depend on the origin.
/// </summary>
internal sealed class Units
{
    /// <summary>No unit is a smaller share of its number, so that rounding stays below 1e-8 of the unit.</summary>
    private const double Rounding = 1e-7;

    private readonly GameModel model;
    private readonly NashProblem problem;
    private readonly Saved first;

    /// <param name="at">The joint problem, evaluated with its derivatives at the user's start, slacks at zero.</param>
    public Units(CompiledGame compiled, Evaluator at)
    {
        model = compiled.Model;
        problem = compiled.Joint.Problem;
        Variables = new double[model.Variables.Length];
        Functions = new double[model.Functions.Length];
        var families = new Evidence[model.Variables.Length];
        GatherDistances(at, families);
        for (var pass = 0; pass < 2; pass++)
        {
            PassThroughDynamics(at, families);
        }

        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = families[model.Variables[v].Family].Unit;
            Length = model.Variables[v].Kind == VariableKind.Slack ? Length : Math.Clamp(Variables[v], Length, 1);
        }

        first = Save();
    }

    /// <summary>By the model's variable.</summary>
    public double[] Variables { get; }

    /// <summary>By the model's function.</summary>
    public double[] Functions { get; }

    /// <summary>The largest unit of a decision, or the user's own if that is smaller.</summary>
    public double Length { get; }

    public double Of(Level level) => Functions[level.Payoff];

    public Saved Save() => new([.. Variables], [.. Functions]);

    /// <summary>Goes back to saved units, or to those of the user's start.</summary>
    public void Restore(Saved? saved = null)
    {
        (saved ?? first).Variables.CopyTo(Variables, 0);
        (saved ?? first).Functions.CopyTo(Functions, 0);
    }

    /// <summary>Gives each function, and each slack, the change that a unit of some variable makes in it here.</summary>
    public void MeasureFunctions(Evaluator at)
    {
        double[] before = [.. Functions];
        Array.Clear(Functions);
        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = model.Variables[v].Kind == VariableKind.Slack ? 0 : Variables[v];
        }

        // A slack's rows come before whatever uses it, and it is the newest variable of each.
        var curvature = 0;
        for (var f = 0; f < Functions.Length; f++)
        {
            var slack = model.Functions[f].Kind == FunctionKind.Slack ? problem.Columns[problem.OwnEnds[f] - 1] : -1;
            var unit = 0.0;
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                unit = double.MaxNumber(unit, Math.Abs(at.Slopes[p]) * Variables[problem.Columns[p]]);
            }

            for (; curvature < problem.Curvatures.Length && problem.Curvatures[curvature].Function == f; curvature++)
            {
                var (_, row, column) = problem.Curvatures[curvature];
                var bend = 0.5 * Math.Abs(at.Curvatures[curvature]) * Variables[row] * Variables[column];
                unit = double.MaxNumber(unit, bend);
            }

            // A function may happen to be flat here, or steep at the edge of its domain.
            Functions[f] = Math.Max(unit, 1e-4 * Math.Min(before[f], 1));
            if (model.Functions[f].Kind == FunctionKind.Payoff)
            {
                Functions[f] = double.MaxNumber(Functions[f], Rounding * Math.Abs(at.Values[f]));
            }

            if (slack >= 0)
            {
                Variables[slack] = Math.Max(Variables[slack], unit);
            }
        }

        FillGaps();
    }

    /// <summary>Widens the unit of each variable that went much further than expected. True if any did.</summary>
    public bool LearnFromMove(double[] from, double[] to)
    {
        var moves = new double[Variables.Length];
        foreach (var (input, _, kind, family, _, _) in model.Variables)
        {
            var move = kind == VariableKind.Slack ? 0 : Math.Abs(to[input.InputIndex] - from[input.InputIndex]);
            moves[family] = Math.Max(moves[family], move);
        }

        var hasLearnt = false;
        for (var v = 0; v < Variables.Length; v++)
        {
            if (moves[model.Variables[v].Family] is var move && move > 50 * Variables[v])
            {
                Variables[v] = move / 5;
                hasLearnt = true;
            }
        }

        return hasLearnt;
    }

    /// <summary>
    /// Narrows each large unit towards the user's own, by no more than an answer found in it is good for, and not into the
    /// rounding of the variable. True if any was.
    /// </summary>
    public bool NarrowAt(double[] point)
    {
        var hasNarrowed = false;
        foreach (var (v, variable) in model.Variables.Index())
        {
            var finest = Math.Max(1, Rounding * Math.Abs(point[variable.Input.InputIndex]));
            if (variable.Kind != VariableKind.Slack && Variables[v] > Numerics.Tune.Get("narrow", 100) * finest)
            {
                Variables[v] = Math.Max(finest, 1e-4 * Variables[v]);
                hasNarrowed = true;
            }
        }

        return hasNarrowed;
    }

    /// <summary>Narrows a level's unit if an error that is small in it would show in the preference's value.</summary>
    public void NarrowTo(Level level, double value)
    {
        var widest = 100 * (10 + Math.Abs(value));
        Functions[level.Payoff] = Math.Min(Of(level), Math.Max(widest, 1e-5 * Of(level)));
    }

    private void FillGaps()
    {
        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = double.IsNormal(Variables[v]) ? Variables[v] : 1;
        }

        for (var f = 0; f < Functions.Length; f++)
        {
            Functions[f] = model.Functions[f].Kind == FunctionKind.Slack ? Variables[problem.Columns[problem.OwnEnds[f] - 1]]
                : double.IsNormal(Functions[f]) ? Functions[f] : 1;
        }
    }

    /// <summary>How far each variable is from where a constraint begins to bind, or from a cost's turning point.</summary>
    private void GatherDistances(Evaluator at, Evidence[] families)
    {
        var slopes = new double[Variables.Length];
        var curvature = 0;
        for (var f = 0; f < Functions.Length; f++)
        {
            var kind = model.Functions[f].Kind;
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                slopes[problem.Columns[p]] = at.Slopes[p];
                if (kind is FunctionKind.Constraint or FunctionKind.Slack)
                {
                    FamilyOf(problem.Columns[p]).Add(at.Values[f] / at.Slopes[p]);
                }
            }

            for (; curvature < problem.Curvatures.Length && problem.Curvatures[curvature].Function == f; curvature++)
            {
                var (_, row, column) = problem.Curvatures[curvature];
                if (row == column && kind == FunctionKind.Payoff)
                {
                    FamilyOf(row).Add(slopes[row] / at.Curvatures[curvature]);
                }
                else if (row == column && kind != FunctionKind.Dynamics)
                {
                    FamilyOf(row).Add(Math.Sqrt(Math.Abs(2 * at.Values[f] / at.Curvatures[curvature])));
                }
            }
        }

        ref Evidence FamilyOf(int variable) => ref families[model.Variables[variable].Family];
    }

    /// <summary>A state or control that nothing else speaks of takes its unit from those that it moves with.</summary>
    private void PassThroughDynamics(Evaluator at, Evidence[] families)
    {
        Evidence[] known = [.. families];
        for (var f = 0; f < Functions.Length; f++)
        {
            if (model.Functions[f] is not { Kind: FunctionKind.Dynamics, Step: <= 2 })
            {
                continue;
            }

            var entries = Enumerable.Range(problem.Starts[f], problem.OwnEnds[f] - problem.Starts[f])
                .Select(p => (Slope: Math.Abs(at.Slopes[p]), model.Variables[problem.Columns[p]].Family))
                .ToList();
            var change = entries.Max(entry => known[entry.Family].IsEmpty ? 0 : entry.Slope * known[entry.Family].Unit);
            foreach (var (slope, family) in entries.Where(entry => known[entry.Family].IsEmpty))
            {
                families[family].Add(change / slope);
                families[family].Add(change / slope / 30);
            }
        }
    }

    internal sealed record Saved(double[] Variables, double[] Functions);

    /// <summary>
    /// The range of the lengths seen for a variable. Its unit is the point of that range nearest to 1, so that neither
    /// a bound of 1e9 that stands for "none" nor one of 1e-9 that stands for "positive" can mislead it alone.
    /// </summary>
    private struct Evidence
    {
        private double least;
        private double most;

        public readonly bool IsEmpty => most == 0;

        public readonly double Unit => IsEmpty ? 1 : Math.Clamp(1, least, most);

        public void Add(double length)
        {
            length = Math.Abs(length);
            if (length is > 1e-9 and < 1e15)
            {
                least = IsEmpty ? length : Math.Min(least, length);
                most = Math.Max(most, length);
            }
        }
    }
}
