using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;

namespace Goop.Numerics.Tests.Complementarity;

/// <summary>A problem written as in a textbook. Functions are numbered in the order in which they are added.</summary>
internal sealed class SmallProblem
{
    private readonly List<OwnedVariable> variables = [];
    private readonly List<(OwnedFunction Function, RowKind Kind)> functions = [];

    public ExpressionGraph Graph { get; } = new(CompileBudget.Unlimited);

    public Expression Variable(int owner = 0)
    {
        variables.Add(new(Graph.Variable(), owner));
        return variables[^1].Input;
    }

    public Expression Dot(IEnumerable<double> factors, IEnumerable<Expression> terms) =>
        Graph.Sum(factors.Zip(terms, (factor, term) => factor * term));

    public void Minimize(Expression cost, int owner = 0) =>
        functions.Add((new(-cost, owner, FunctionRole.Payoff), RowKind.Off));

    public void RequireNonnegative(Expression value, int owner = 0) =>
        functions.Add((new(value, owner, FunctionRole.Limit), RowKind.Inequality));

    public void RequireZero(Expression value, int owner = 0) =>
        functions.Add((new(value, owner, FunctionRole.Equation), RowKind.Equality));

    /// <summary>A solver at the start given, with zeros for the variables left out.</summary>
    public InteriorPointSolver Compile(params double[] start)
    {
        var structure = new NashProblem(Graph, new(Graph), variables, [.. functions.Select(entry => entry.Function)]);
        var solver = new InteriorPointSolver(structure);
        foreach (var (index, (_, kind)) in functions.Index())
        {
            solver.Data.Kinds[index] = kind;
            solver.Data.Weights[index] = kind == RowKind.Off ? 1 : 0;
        }

        solver.Evaluator.Load(new double[Graph.InputCount]);
        start.CopyTo(solver.Point.X, 0);
        return solver;
    }

    /// <summary>The variables, and the multipliers of the constraints, of a solve that must converge.</summary>
    public (double[] X, double[] Multipliers) Solve(params double[] start)
    {
        var solver = Compile(start);
        Assert.Equal(Ending.Converged, solver.Solve(new(), new Countdown()).Ending);
        var rows = Enumerable.Range(0, functions.Count).Where(index => functions[index].Kind != RowKind.Off);
        return (solver.Point.X[..variables.Count], [.. rows.Select(index => solver.Point.Multipliers[index])]);
    }
}

/// <summary>Lets a solve go on for so many iterations.</summary>
internal sealed class Countdown(int iterations = int.MaxValue) : IIterationMonitor
{
    public bool ShouldContinue(double residual) => iterations-- > 0;
}
