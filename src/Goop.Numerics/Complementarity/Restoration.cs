namespace Goop.Numerics.Complementarity;

/// <summary>Feasibility restoration: with no payoffs and every row soft, a problem is least squares.</summary>
internal sealed class Restoration(NashProblem structure)
{
    private readonly ProblemData data = new(structure);

    public static Settings Settings(double violation) => new()
    {
        FirstBarrier = Math.Clamp(0.01 * violation * violation, 1e-12, 0.1),
        LastBarrier = 1e-14,
        AcceptableBarrier = 1e-8,
        Tolerance = 1e-10,
        Damping = 1e-11,
        RelaxationPerBarrier = 0,
        LeastRelaxation = 1,
    };

    /// <summary>The least-squares form of a problem, relaxed as it now is.</summary>
    public ProblemData Of(BarrierProblem problem)
    {
        problem.Data.Kinds.CopyTo(data.Kinds, 0);
        problem.Data.RowUnits.CopyTo(data.RowUnits, 0);
        problem.Data.VariableUnits.CopyTo(data.VariableUnits, 0);
        problem.Offsets.CopyTo(data.Offsets, 0);
        for (var f = 0; f < structure.FunctionCount; f++)
        {
            data.Softness[f] = data.RowUnits[f] * data.RowUnits[f];
        }

        return data;
    }
}
