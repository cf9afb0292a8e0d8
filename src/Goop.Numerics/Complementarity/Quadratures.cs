namespace Goop.Numerics.Complementarity;

/// <summary>
/// Finds the variables that only add up what others do, as a state does that stands for a cost or a length. The terms
/// of such a sum are regularized already. To resist its own move as well would slow the terms by their number.
/// </summary>
internal static class Quadratures
{
    /// <summary>Not zero, since the coefficient that defines a sum may be data, and zero.</summary>
    private const double SumWeight = 1e-8;

    /// <summary>By variable: its weight in the metric.</summary>
    /// <param name="isConstant">For each entry of the Jacobian, whether it is free of the variables.</param>
    public static double[] Weights(NashProblem problem, IReadOnlyList<OwnedVariable> variables, bool[] isConstant)
    {
        var (uses, isCurved) = (new int[problem.VariableCount], new bool[problem.VariableCount]);
        foreach (var (p, v) in problem.Columns.Index())
        {
            uses[v]++;
            isCurved[v] |= !isConstant[p];
        }

        var weights = Lanes.New(problem.VariableCount, 1);
        foreach (var f in problem.CurvedFunctions.Where(f => problem.Roles[f] == FunctionRole.Equation))
        {
            // A sum is in the equation that gives it and in one more, and it is the newest variable of the first.
            for (var p = problem.OwnEnds[f] - 1; p >= problem.Starts[f]; p--)
            {
                var v = problem.Columns[p];
                if (variables[v].MayBeSum && !isCurved[v] && uses[v] <= 2 && weights[v] == 1)
                {
                    weights[v] = SumWeight;
                    break;
                }
            }
        }

        return weights;
    }
}
