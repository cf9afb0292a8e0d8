using System.Diagnostics;
using Goop.Faces;
using static Goop.Benchmarks.Peer.IpoptLibrary;

namespace Goop.Benchmarks.Peer;

/// <summary>
/// Has Ipopt solve one posed problem after another, each from the last one's multipliers. Only the time inside
/// <c>IpoptSolve</c> is counted: setting a problem up is free.
/// </summary>
internal sealed unsafe class IpoptSolver(SubgameSolver posed)
{
    private readonly double[] multipliers = new double[posed.Subgame.Functions.Length];
    private readonly double[] lowerMultipliers = new double[posed.Subgame.Variables.Length];
    private readonly double[] upperMultipliers = new double[posed.Subgame.Variables.Length];

    public double Seconds { get; private set; }

    public int Iterations { get; private set; }

    /// <summary>Moves the posed problem's iterate to Ipopt's answer.</summary>
    public bool TrySolve(double relaxation, IEnumerable<KeyValuePair<string, object>> options)
    {
        var problem = new IpoptProblem(posed, relaxation);
        (ObjectiveCallback Objective, RowsCallback Rows, ObjectiveCallback Gradient) first =
            (problem.Objective, problem.RowValues, problem.Gradient);
        (JacobianCallback Jacobian, HessianCallback Hessian, IterationCallback Iteration) second =
            (problem.Jacobian, problem.Hessian, CountIteration);
        var handle = CreateIpoptProblem(
            problem.Lower.Length, problem.Lower, problem.Upper, problem.Rows.Length, problem.RowLower, problem.RowUpper,
            problem.JacobianCount, problem.HessianCount, firstIndex: 0,
            first.Objective, first.Rows, first.Gradient, second.Jacobian, second.Hessian);
        _ = SetIntermediateCallback(handle, second.Iteration);
        foreach (var (name, value) in options)
        {
            SetOption(handle, name, value);
        }

        var status = Run(handle, problem.Rows);
        FreeIpoptProblem(handle);
        GC.KeepAlive((first, second));
        return status is Succeeded or Acceptable;
    }

    private int Run(nint handle, int[] rows)
    {
        var rowMultipliers = Array.ConvertAll(rows, f => multipliers[f]);
        var began = Stopwatch.GetTimestamp();
        var status = IpoptSolve(
            handle, posed.Iterate.X, null, null, rowMultipliers, lowerMultipliers, upperMultipliers, user: 0);
        Seconds += Stopwatch.GetElapsedTime(began).TotalSeconds;
        foreach (var (f, multiplier) in rows.Zip(rowMultipliers))
        {
            multipliers[f] = multiplier;
        }

        return status;
    }

    private int CountIteration(
        int mode, int iteration, double objective, double primalError, double dualError, double barrier,
        double stepNorm, double regularization, double dualLength, double primalLength, int trials, nint user)
    {
        Iterations += iteration > 0 ? 1 : 0;
        return 1;
    }
}
