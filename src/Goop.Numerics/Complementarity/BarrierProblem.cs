namespace Goop.Numerics.Complementarity;

/// <summary>The problem as it stands for one value of the barrier: which rows are in it, and how far relaxed.</summary>
internal sealed class BarrierProblem(NashProblem structure)
{
    private readonly int[] rows = new int[structure.FunctionCount];
    private readonly int[] payoffs = new int[structure.FunctionCount];
    private readonly int[] softRows = new int[structure.FunctionCount];
    private int inequalityCount;
    private int rowCount;
    private int payoffCount;
    private int softCount;

    public NashProblem Structure => structure;

    public ProblemData Data { get; private set; } = new(structure);

    public Settings Settings { get; private set; }

    public double Barrier { get; private set; }

    public double Relaxation { get; private set; }

    /// <summary>The inequalities, then the equalities.</summary>
    public ReadOnlySpan<int> Rows => rows.AsSpan(0, rowCount);

    public ReadOnlySpan<int> Inequalities => rows.AsSpan(0, inequalityCount);

    public ReadOnlySpan<int> Equalities => rows.AsSpan(inequalityCount..rowCount);

    public ReadOnlySpan<int> SoftRows => softRows.AsSpan(0, softCount);

    public ReadOnlySpan<int> Payoffs => payoffs.AsSpan(0, payoffCount);

    /// <summary>Whether the payoffs' sum is a potential: no payoff mentions another agent's variable.</summary>
    public bool HasPotential { get; private set; }

    /// <summary>By function: the offset with its widening.</summary>
    public double[] Offsets { get; } = new double[structure.FunctionCount];

    /// <summary>By function: stretch per unit of multiplier.</summary>
    public double[] Compliances { get; } = new double[structure.FunctionCount];

    /// <summary>By function: one over its unit.</summary>
    public double[] RowScales { get; } = new double[structure.FunctionCount];

    /// <summary>Where the solve began.</summary>
    public double[] Origin { get; } = new double[structure.VariableCount];

    /// <summary>By variable: its unit, or how far it has come if that is more. So a runaway speeds up and is seen.</summary>
    public double[] Lengths { get; } = new double[structure.VariableCount];

    /// <summary>By variable: one over its length squared.</summary>
    public double[] Metric { get; } = new double[structure.VariableCount];

    /// <summary>The point that the variables are tethered to.</summary>
    public double[] Anchor { get; } = new double[structure.VariableCount];

    public double TetherStiffness => Settings.Tether * Barrier;

    public void Pose(ProblemData data, Settings settings)
    {
        Data = data;
        Settings = settings;
        (rowCount, payoffCount, softCount) = (0, 0, 0);
        ListRows(RowKind.Inequality);
        inequalityCount = rowCount;
        ListRows(RowKind.Equality);
        HasPotential = true;
        for (var f = 0; f < structure.FunctionCount; f++)
        {
            if (data.Weights[f] != 0)
            {
                payoffs[payoffCount++] = f;
                HasPotential &= structure.OwnEnds[f] == structure.Starts[f + 1];
            }
        }
    }

    public void SetBarrier(double barrier, ReadOnlySpan<double> anchor)
    {
        Barrier = barrier;
        Relaxation = Math.Max(Settings.LeastRelaxation, Settings.RelaxationPerBarrier * barrier);
        anchor.CopyTo(Anchor);
        for (var v = 0; v < Metric.Length; v++)
        {
            Lengths[v] = double.MaxNative(Data.VariableUnits[v], Math.Abs(Anchor[v] - Origin[v]));
            Metric[v] = 1 / (Lengths[v] * Lengths[v]);
        }

        foreach (var r in Rows)
        {
            Offsets[r] = Data.Offsets[r] + (Relaxation * Data.Widening[r]);
            Compliances[r] = Relaxation * Data.Softness[r];
        }
    }

    private void ListRows(RowKind kind)
    {
        var kinds = Data.Kinds;
        for (var f = 0; f < kinds.Length; f++)
        {
            if (kinds[f] == kind)
            {
                rows[rowCount++] = f;
                RowScales[f] = 1 / Data.RowUnits[f];
                if (Data.Softness[f] > 0)
                {
                    softRows[softCount++] = f;
                }
            }
        }
    }
}
