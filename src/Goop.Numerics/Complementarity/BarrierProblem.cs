using System.Numerics;

namespace Goop.Numerics.Complementarity;

/// <summary>
/// The problem as it stands for one value of the barrier: which rows are in it, and how far relaxed. What is indexed by
/// function is zero for one that is not a row, so that loops over <see cref="Lanes"/> need no branch.
/// </summary>
internal sealed class BarrierProblem(NashProblem structure)
{
    private readonly int[] payoffs = new int[structure.FunctionCount];
    private int payoffCount;

    public NashProblem Structure => structure;

    public ProblemData Data { get; private set; } = new(structure);

    public Settings Settings { get; private set; }

    public double Barrier { get; private set; }

    public double Relaxation { get; private set; }

    public ReadOnlySpan<int> Payoffs => payoffs.AsSpan(0, payoffCount);

    /// <summary>Whether the payoffs' sum is a potential: no payoff mentions another agent's variable.</summary>
    public bool HasPotential { get; private set; }

    /// <summary>By function: 1 for an inequality.</summary>
    public double[] IsInequality { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>By function: one over its unit.</summary>
    public double[] RowScales { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>The same for an equation that does not give way, and zero for any other.</summary>
    public double[] EquationScales { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>By function: the offset with its widening.</summary>
    public double[] Offsets { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>By function: stretch per unit of multiplier.</summary>
    public double[] Compliances { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>By function: one over the compliance of a soft row.</summary>
    public double[] Springs { get; } = Lanes.New(structure.FunctionCount);

    /// <summary>Where the solve began.</summary>
    public double[] Origin { get; } = Lanes.New(structure.VariableCount);

    /// <summary>
    /// By variable: its unit, or how far it has come if that is more. So a runaway speeds up and is seen.
    /// </summary>
    public double[] Lengths { get; } = Lanes.New(structure.VariableCount);

    /// <summary>By variable: its weight over its length squared.</summary>
    public double[] Metric { get; } = Lanes.New(structure.VariableCount);

    /// <summary>The centre of the proximal term.</summary>
    public double[] Anchor { get; } = Lanes.New(structure.VariableCount);

    /// <summary>It falls with the barrier, or it would hide a faint slope.</summary>
    public double Damping => Settings.StepControl == StepControl.Descent && Barrier > 0
        ? Math.Min(Settings.Damping, Math.Max(Barrier, 1e-11))
        : Settings.Damping;

    public double ProximalStiffness =>
        Barrier * (Settings.ProximalWeight ?? Math.Clamp(6.0 / structure.VariableCount, 0.03, 1));

    public void Pose(ProblemData data, Settings settings)
    {
        Data = data;
        Settings = settings;
        payoffCount = 0;
        HasPotential = true;
        var kinds = data.Kinds;
        for (var f = 0; f < kinds.Length; f++)
        {
            IsInequality[f] = kinds[f] == RowKind.Inequality ? 1 : 0;
            RowScales[f] = kinds[f] == RowKind.Off ? 0 : 1 / data.RowUnits[f];
            if (data.Weights[f] != 0)
            {
                payoffs[payoffCount++] = f;
                HasPotential &= structure.OwnEnds[f] == structure.Starts[f + 1];
            }
        }
    }

    public void SetBarrier(double barrier, double[] anchor)
    {
        Barrier = barrier;
        Relaxation = Settings.RelaxationAt(barrier);
        anchor.CopyTo(Anchor, 0);
        SetMetric();
        SetRelaxation();
    }

    /// <summary>The mean product of a slack and its multiplier.</summary>
    public double Gap(Iterate point) => GapAfter(point, point, 0, 0);

    /// <summary>The same after a step with these lengths.</summary>
    public double GapAfter(Iterate point, Iterate step, double primal, double dual)
    {
        var (sum, count) = (Vector<double>.Zero, Vector<double>.Zero);
        var isInequality = Lanes.Of(IsInequality);
        for (var i = 0; i < isInequality.Length; i++)
        {
            var slack = Lanes.Of(point.Slacks)[i] + (primal * Lanes.Of(step.Slacks)[i]);
            sum += slack * (Lanes.Of(point.Multipliers)[i] + (dual * Lanes.Of(step.Multipliers)[i]));
            count += isInequality[i];
        }

        return Vector.Sum(sum) / Math.Max(1, Vector.Sum(count));
    }

    /// <summary>Whether a function is an equation that does not give way.</summary>
    public bool IsHardEquation(int function) => EquationScales[function] > 0;

    public bool HasCurvedEquations()
    {
        foreach (var f in structure.CurvedFunctions)
        {
            if (IsHardEquation(f) && structure.Roles[f] == FunctionRole.Equation)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the inequalities as they are at a relaxation of zero, until the next barrier is set.</summary>
    public void RemoveWidening()
    {
        for (var f = 0; f < structure.FunctionCount; f++)
        {
            Offsets[f] = IsInequality[f] > 0 ? Data.Offsets[f] : Offsets[f];
        }
    }

    /// <summary>The weighted sum of all agents' payoffs.</summary>
    public double Payoff(double[] values)
    {
        var sum = 0.0;
        foreach (var f in Payoffs)
        {
            sum += Data.Weights[f] * values[f];
        }

        return sum;
    }

    /// <summary>The linear terms' change along a move.</summary>
    public double LinearChange(double[] move)
    {
        var sum = Vector<double>.Zero;
        var terms = Lanes.Of(Data.LinearTerms);
        var moves = Lanes.Of(move);
        for (var i = 0; i < moves.Length; i++)
        {
            sum += terms[i] * moves[i];
        }

        return Vector.Sum(sum);
    }

    /// <summary>The longest share of a step, up to all of it, that keeps each inequality's number positive.</summary>
    /// <param name="fraction">How much of the way to zero a number may go.</param>
    public double LengthToBoundary(double[] numbers, double[] changes, double fraction)
    {
        var values = Lanes.Of(numbers);
        var steps = Lanes.Of(changes);
        var isInequality = Lanes.Of(IsInequality);
        var steepest = Vector<double>.Zero;
        for (var i = 0; i < values.Length; i++)
        {
            steepest = Vector.MaxNative(steepest, Lanes.Where(isInequality[i], -steps[i] / values[i]));
        }

        return fraction / Math.Max(fraction, Lanes.Largest(steepest));
    }

    /// <summary>The most units that a variable has moved.</summary>
    public double DistanceFromOrigin(double[] x)
    {
        var largest = Vector<double>.Zero;
        for (var i = 0; i < Lanes.Of(x).Length; i++)
        {
            var distance = Vector.Abs(Lanes.Of(x)[i] - Lanes.Of(Origin)[i]) / Lanes.Of(Data.VariableUnits)[i];
            largest = Vector.MaxNative(largest, distance);
        }

        return Lanes.Largest(largest);
    }

    /// <summary>
    /// Evaluates the Jacobian. A function that is out of the problem may be undefined; its slopes are then 0.
    /// </summary>
    public void EvaluateSlopes(Evaluator evaluator)
    {
        evaluator.EvaluateSlopes();
        if (Lanes.AreFinite(evaluator.Slopes))
        {
            return;
        }

        for (var f = 0; f < structure.FunctionCount; f++)
        {
            if (Data.Kinds[f] == RowKind.Off && Data.Weights[f] == 0)
            {
                evaluator.ClearSlopes(f);
            }
        }
    }

    private void SetMetric()
    {
        var anchor = Lanes.Of(Anchor);
        var origin = Lanes.Of(Origin);
        var units = Lanes.Of(Data.VariableUnits);
        var lengths = Lanes.Of(Lengths);
        var metric = Lanes.Of(Metric);
        for (var i = 0; i < anchor.Length; i++)
        {
            var length = lengths[i] = Vector.MaxNative(units[i], Vector.Abs(anchor[i] - origin[i]));
            metric[i] = Lanes.Of(structure.MetricWeights)[i] / (length * length);
        }
    }

    private void SetRelaxation()
    {
        var scales = Lanes.Of(RowScales);
        var isInequality = Lanes.Of(IsInequality);
        var given = Lanes.Of(Data.Offsets);
        var widening = Lanes.Of(Data.Widening);
        var softness = Lanes.Of(Data.Softness);
        var offsets = Lanes.Of(Offsets);
        var compliances = Lanes.Of(Compliances);
        var springs = Lanes.Of(Springs);
        var equations = Lanes.Of(EquationScales);
        var relaxation = new Vector<double>(Relaxation);
        for (var i = 0; i < scales.Length; i++)
        {
            var compliance = compliances[i] = Lanes.Where(scales[i], relaxation * softness[i]);
            offsets[i] = Lanes.Where(scales[i], given[i] + (relaxation * widening[i]));
            springs[i] = Lanes.Where(compliance, Vector<double>.One / compliance);
            equations[i] = scales[i] - Lanes.Where(isInequality[i] + compliance, scales[i]);
        }
    }
}
