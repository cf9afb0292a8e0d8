using Goop.Equations;
using Goop.Methods.Starts;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Scaling;

/// <summary>Where the decisions' first units come from.</summary>
internal enum UnitChoice
{
    /// <summary>From the user's start.</summary>
    Usual,

    /// <summary>The same, and a far limit is taken at its word.</summary>
    Wide,

    /// <summary>They are the user's own.</summary>
    Plain,
}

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
    private readonly Bounds bounds;
    private readonly Visibility visibility;
    private readonly CompiledGame compiled;
    private readonly double[] usual;

    /// <param name="at">The joint problem, evaluated with its derivatives at the user's start, slacks at zero.</param>
    public Units(CompiledGame compiled, Bounds bounds, Evaluator at)
    {
        model = compiled.Model;
        problem = compiled.Joint.Problem;
        visibility = new(compiled, bounds, at);
        this.compiled = compiled;
        this.bounds = bounds;
        Variables = new double[model.Variables.Length];
        Functions = new double[model.Functions.Length];
        Choose(UnitChoice.Usual, at);
        for (var v = 0; v < Variables.Length && model.Variables[v].Kind != VariableKind.Slack; v++)
        {
            Length = Math.Clamp(Variables[v], Length, 1);
        }

        usual = [.. Variables];
    }

    /// <summary>By the model's variable.</summary>
    public double[] Variables { get; }

    /// <summary>By the model's function.</summary>
    public double[] Functions { get; }

    /// <summary>The largest unit of a decision, or the user's own if that is smaller.</summary>
    public double Length { get; }

    public double Of(Level level) => Functions[level.Payoff];

    public Saved Save() => new([.. Variables], [.. Functions]);

    public void Restore(Saved saved)
    {
        saved.Variables.CopyTo(Variables, 0);
        saved.Functions.CopyTo(Functions, 0);
    }

    /// <summary>Goes back to the usual units of the user's start.</summary>
    public void Reset()
    {
        Array.Clear(Functions);
        usual.CopyTo(Variables, 0);
    }

    /// <summary>Chooses the decisions' units afresh where the evaluator stands.</summary>
    public void Choose(UnitChoice choice, Evaluator at)
    {
        Array.Clear(Functions);
        Array.Fill(Variables, 1);
        if (choice != UnitChoice.Plain)
        {
            new DecisionUnits(compiled, at, trustsFarLimits: choice == UnitChoice.Wide).Estimate().CopyTo(Variables, 0);
            visibility.Widen(Variables);
        }

        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = bounds.Width(v) > 0 ? Math.Min(Variables[v], bounds.Width(v)) : Variables[v];
        }
    }

    /// <summary>
    /// Widens the units of decisions that are out of sight where the evaluator stands. True if by much.
    /// </summary>
    public bool BringIntoSight() => visibility.Widen(Variables) > 30;

    /// <summary>
    /// Gives each function, and each slack, the change that a unit of some variable makes in it here.
    /// </summary>
    public void MeasureFunctions(Evaluator at)
    {
        double[] before = [.. Functions];
        Array.Clear(Functions);
        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = model.Variables[v].Kind == VariableKind.Slack ? 0 : Variables[v];
        }

        // A slack's rows come before whatever uses it.
        for (var f = 0; f < Functions.Length; f++)
        {
            var unit = 0.0;
            for (var p = problem.Starts[f]; p < problem.OwnEnds[f]; p++)
            {
                unit = double.MaxNumber(unit, Math.Abs(at.Slopes[p]) * Variables[problem.Columns[p]]);
            }

            for (var c = problem.CurvatureStarts[f]; c < problem.CurvatureStarts[f + 1]; c++)
            {
                var (_, row, column) = problem.Curvatures[c];
                var bend = 0.5 * Math.Abs(at.Curvatures[c]) * Variables[row] * Variables[column];
                unit = double.MaxNumber(unit, bend);
            }

            // A function may happen to be flat here, or steep at the edge of its domain.
            Functions[f] = Math.Max(unit, 1e-4 * Math.Min(before[f], 1));
            if (model.Functions[f].Kind == FunctionKind.Payoff)
            {
                Functions[f] = double.MaxNumber(Functions[f], Rounding * Math.Abs(at.Values[f]));
            }

            if (SlackOf(f) is var slack and >= 0)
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
    /// Narrows each large unit towards the user's own, by no more than an answer found in it is good for, and not into
    /// the rounding of the variable. True if any was.
    /// </summary>
    public bool NarrowAt(double[] point)
    {
        var hasNarrowed = false;
        foreach (var (v, variable) in model.Variables.Index())
        {
            var finest = Math.Max(1, Rounding * Math.Abs(point[variable.Input.InputIndex]));
            if (variable.Kind != VariableKind.Slack && Variables[v] > 100 * finest)
            {
                Variables[v] = Math.Max(finest, 1e-4 * Variables[v]);
                hasNarrowed = true;
            }
        }

        return hasNarrowed;
    }

    /// <summary>Narrows a level's unit if an error that is small in it would show in the preference's value.</summary>
    /// <param name="before">The unit in which the value was found.</param>
    public void NarrowTo(Level level, double value, double before)
    {
        var widest = 100 * (10 + Math.Abs(value));
        Functions[level.Payoff] = Math.Min(Of(level), Math.Max(widest, 1e-5 * Math.Min(before, Of(level))));
    }

    /// <summary>The slack whose row a function is, or −1. It is the newest variable of that row.</summary>
    private int SlackOf(int f) =>
        model.Functions[f].Kind == FunctionKind.Slack ? problem.Columns[problem.OwnEnds[f] - 1] : -1;

    private void FillGaps()
    {
        for (var v = 0; v < Variables.Length; v++)
        {
            Variables[v] = double.IsNormal(Variables[v]) ? Variables[v] : 1;
        }

        for (var f = 0; f < Functions.Length; f++)
        {
            Functions[f] = SlackOf(f) is var slack and >= 0 ? Variables[slack]
                : double.IsNormal(Functions[f]) ? Functions[f] : 1;
        }
    }

    internal sealed record Saved(double[] Variables, double[] Functions);
}
