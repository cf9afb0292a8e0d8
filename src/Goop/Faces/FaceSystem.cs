using Goop.Equations;
using Goop.Numerics;
using Goop.Numerics.Sparse;

namespace Goop.Faces;

/// <summary>
/// All levels of all players as one system of equations. The rows of the faces are tight, and each level k is
/// stationary:
/// <code>∇J_k − Aᵀ y_k + Σ_{j&lt;k} H_j w_kj = 0</code>
/// A is the Jacobian of the rows that are tight down to k, and H_j the Hessian of level j's Lagrangian in the player's
/// own decisions. The multipliers are unknowns too, so the equations stay true when other players move. The system is
/// consistent and singular: the point is determined, and y and w need not be.
/// </summary>
internal sealed class FaceSystem
{
    private const int MaxSteps = 12;
    private const double Exact = 1e-14;
    private const long MostEntries = 5_000_000;

    private readonly GameInstance game;
    private readonly Workspace work;
    private readonly double[] point;
    private readonly IReadOnlyList<Face> faces;
    private readonly FaceLayout layout;
    private readonly double[] unknowns;
    private LeastSquares? leastSquares;

    /// <param name="faces">By index in <see cref="CompiledGame.Levels"/>.</param>
    public FaceSystem(GameInstance game, Workspace work, double[] point, IReadOnlyList<Face> faces)
    {
        (this.game, this.work, this.point, this.faces) = (game, work, point, faces);
        work.Joint.Pose(game.Units, point, _ => -1);
        layout = new(game, point, faces);
        unknowns = [.. layout.Start];
        work.Joint.Iterate.X.AsSpan(0, game.Model.Variables.Length).CopyTo(unknowns);
    }

    /// <summary>
    /// Gauss-Newton steps from the point. Nothing keeps the other rows or the signs of multipliers: where they fail at
    /// the root, the faces have changed.
    /// </summary>
    /// <returns>Null if no root was found.</returns>
    public (double[] Point, Face[] Faces)? Solve()
    {
        var equations = Equations();
        if (layout.Blocks.Any(block => block.Shifts.Length > 0))
        {
            // The shifts begin at zero. Until they fit, their error must not move the point.
            equations = TryStep(equations, firstMoved: game.Model.Variables.Length) ? Equations() : equations;
        }

        var before = double.PositiveInfinity;
        for (var step = 0; step < MaxSteps && equations.Error > Exact && (step < 3 || equations.Error < 0.7 * before); step++)
        {
            before = equations.Error;
            if (!TryStep(equations, firstMoved: 0))
            {
                return null;
            }

            equations = Equations();
            before = equations.Error < 1e-11 ? 0 : before;
        }

        return equations.Error <= 1e-8 ? (Point(), [.. faces.Select(Repriced)]) : null;
    }

    private FaceEquations Equations() => new(game, layout, work.Joint, unknowns);

    private bool TryStep(FaceEquations equations, int firstMoved)
    {
        if (!double.IsFinite(equations.Error) || !work.Monitor.ShouldContinue(equations.Error)
            || !TryFactor(equations, firstMoved))
        {
            return false;
        }

        var step = leastSquares!.Solve(equations.Residuals).Solution;
        for (var j = 0; j < unknowns.Length; j++)
        {
            unknowns[j] -= step[j] * layout.UnknownUnits[j];
        }

        return true;
    }

    private bool TryFactor(FaceEquations equations, int firstMoved)
    {
        try
        {
            leastSquares ??= new(
                equations.Residuals.Length,
                unknowns.Length,
                equations.Places,
                new CompileBudget(MostEntries, () => work.Monitor.Deadline.HasPassed));
        }
        catch (Exception failure) when (failure is TooLargeException or OperationCanceledException)
        {
            return false;
        }

        return leastSquares.TryFactor(
            [.. equations.Numbers.Select((number, i) => equations.Places[i].Column < firstMoved ? 0 : number)]);
    }

    private double[] Point()
    {
        unknowns.AsSpan(0, game.Model.Variables.Length).CopyTo(work.Joint.Iterate.X);
        return work.Joint.Into(game.Compiled, point);
    }

    private Face Repriced(Face face)
    {
        double[] prices = [.. face.Prices];
        var own = game.Compiled.Responses[face.Level.Player];
        foreach (var (function, unknown) in layout.Blocks.Find(block => block.Face == face)?.Multipliers ?? [])
        {
            prices[own.Find(function)] = unknowns[unknown];
        }

        return face with { Prices = prices };
    }
}
