using Goop.Faces;
using Goop.Numerics.Complementarity;

namespace Goop.Benchmarks.Peer;

/// <summary>
/// A posed problem in the form that suits Ipopt: limits on one variable are bounds, rows that are switched off are
/// absent, and variables that nothing mentions are fixed. Its numbers come from our compiled evaluator.
/// </summary>
internal sealed unsafe class IpoptProblem
{
    private const double NoBound = 1e20;

    private readonly NashProblem structure;
    private readonly ProblemData data;
    private readonly Evaluator evaluator;
    private readonly int[] payoffs;
    private readonly (int Row, int Entry)[] jacobian;
    private readonly (int Curvature, int Entry)[] curvatures;
    private readonly Dictionary<(int Row, int Column), int> hessian = [];
    private readonly double[] prices;
    private bool hasSlopes;

    /// <param name="posed">Evaluated at the start.</param>
    public IpoptProblem(SubgameSolver posed, double relaxation)
    {
        (structure, data, evaluator) = (posed.Subgame.Problem, posed.Data, posed.Evaluator);
        prices = new double[structure.FunctionCount];
        var functions = Enumerable.Range(0, structure.FunctionCount).ToList();
        var curved = structure.Curvatures.Select(curvature => curvature.Function).ToHashSet();
        var isBound = functions.Where(f => data.Kinds[f] != RowKind.Off)
            .ToLookup(f => Entries(f).Count() == 1 && !curved.Contains(f));
        payoffs = [.. functions.Where(f => data.Weights[f] != 0)];
        Rows = [.. isBound[false]];
        RowLower = [.. Rows.Select(Least)];
        RowUpper = [.. Rows.Select(f => data.Kinds[f] == RowKind.Equality ? Least(f) : NoBound)];
        jacobian = [.. Rows.SelectMany((f, row) => Entries(f).Select(entry => (row, entry)))];

        var used = Rows.Concat(payoffs).ToHashSet();
        curvatures = [.. structure.Curvatures.Index()
            .Where(curvature => used.Contains(curvature.Item.Function))
            .Select(curvature => (curvature.Index, HessianEntry(curvature.Item)))];

        var x = posed.Iterate.X[..structure.VariableCount];
        var mentioned = used.SelectMany(Entries).Select(entry => structure.Columns[entry]).ToHashSet();
        Lower = [.. x.Select((value, v) => mentioned.Contains(v) ? -NoBound : value)];
        Upper = [.. x.Select((value, v) => mentioned.Contains(v) ? NoBound : value)];
        evaluator.EvaluateSlopes();
        foreach (var f in isBound[true].Where(f => mentioned.Contains(structure.Columns[structure.Starts[f]])))
        {
            var (v, slope) = (structure.Columns[structure.Starts[f]], evaluator.Slopes[structure.Starts[f]]);
            var root = x[v] + ((Least(f) - evaluator.Values[f]) / slope);
            Lower[v] = slope > 0 || data.Kinds[f] == RowKind.Equality ? Math.Max(Lower[v], root) : Lower[v];
            Upper[v] = slope < 0 || data.Kinds[f] == RowKind.Equality ? Math.Min(Upper[v], root) : Upper[v];
        }

        double Least(int f) => -data.Offsets[f] - (relaxation * data.Widening[f]);
    }

    /// <summary>The function behind each of Ipopt's constraints.</summary>
    public int[] Rows { get; }

    public double[] RowLower { get; }

    public double[] RowUpper { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public int JacobianCount => jacobian.Length;

    public int HessianCount => hessian.Count;

    public int Objective(int n, double* x, int isNew, double* result, nint user)
    {
        Evaluate(n, x, isNew, needsSlopes: false);
        *result = 0;
        foreach (var f in payoffs)
        {
            *result -= data.Weights[f] * evaluator.Values[f];
        }

        return 1;
    }

    public int Gradient(int n, double* x, int isNew, double* result, nint user)
    {
        Evaluate(n, x, isNew, needsSlopes: true);
        new Span<double>(result, n).Clear();
        foreach (var f in payoffs)
        {
            for (var p = structure.Starts[f]; p < structure.Starts[f + 1]; p++)
            {
                result[structure.Columns[p]] -= data.Weights[f] * evaluator.Slopes[p];
            }
        }

        return 1;
    }

    public int RowValues(int n, double* x, int isNew, int m, double* values, nint user)
    {
        Evaluate(n, x, isNew, needsSlopes: false);
        for (var row = 0; row < m; row++)
        {
            values[row] = evaluator.Values[Rows[row]];
        }

        return 1;
    }

    public int Jacobian(
        int n, double* x, int isNew, int m, int count, int* rows, int* columns, double* values, nint user)
    {
        if (values is null)
        {
            for (var i = 0; i < count; i++)
            {
                (rows[i], columns[i]) = (jacobian[i].Row, structure.Columns[jacobian[i].Entry]);
            }

            return 1;
        }

        Evaluate(n, x, isNew, needsSlopes: true);
        for (var i = 0; i < count; i++)
        {
            values[i] = evaluator.Slopes[jacobian[i].Entry];
        }

        return 1;
    }

    public int Hessian(
        int n, double* x, int isNew, double objectiveFactor, int m, double* multipliers, int areNew,
        int count, int* rows, int* columns, double* values, nint user)
    {
        if (values is null)
        {
            foreach (var (place, entry) in hessian)
            {
                (rows[entry], columns[entry]) = place;
            }

            return 1;
        }

        Evaluate(n, x, isNew, needsSlopes: true);
        evaluator.EvaluateCurvatures();
        SetPrices(objectiveFactor, new(multipliers, m));
        new Span<double>(values, count).Clear();
        foreach (var (curvature, entry) in curvatures)
        {
            values[entry] += prices[structure.Curvatures[curvature].Function] * evaluator.Curvatures[curvature];
        }

        return 1;
    }

    private void SetPrices(double objectiveFactor, ReadOnlySpan<double> multipliers)
    {
        for (var row = 0; row < multipliers.Length; row++)
        {
            prices[Rows[row]] = multipliers[row];
        }

        foreach (var f in payoffs)
        {
            prices[f] = -objectiveFactor * data.Weights[f];
        }
    }

    private void Evaluate(int n, double* x, int isNew, bool needsSlopes)
    {
        if (isNew != 0)
        {
            evaluator.MoveTo(new(x, n));
            hasSlopes = false;
        }

        if (needsSlopes && !hasSlopes)
        {
            evaluator.EvaluateSlopes();
            hasSlopes = true;
        }
    }

    private IEnumerable<int> Entries(int f) =>
        Enumerable.Range(structure.Starts[f], structure.Starts[f + 1] - structure.Starts[f]);

    private int HessianEntry(NashProblem.Curvature curvature)
    {
        hessian.TryAdd((curvature.Row, curvature.Column), hessian.Count);
        return hessian[(curvature.Row, curvature.Column)];
    }
}
