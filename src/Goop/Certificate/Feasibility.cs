using Goop.Equations;
using Goop.Faces;

namespace Goop.Certificate;

/// <summary>Judges each row against the size of its own terms.</summary>
internal static class Feasibility
{
    /// <summary>In the user's units, or in the row's own where those are smaller.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>Doubles cannot sum terms to better than about this share of them.</summary>
    private const double Rounding = 1e-14;

    /// <summary>An error in a step is carried on and may grow, so its unit counts with only this share.</summary>
    private const double DynamicsShare = 1e-4;

    /// <summary>The largest violation over its row's tolerance: at most 1 at a feasible point.</summary>
    public static double Excess(GameInstance game, SubgameSolver joint, double[] point) =>
        Excesses(game, joint, point).DefaultIfEmpty().Max();

    /// <summary>The same for each of <see cref="CompiledGame.Constraints"/>.</summary>
    public static double[] Excesses(GameInstance game, SubgameSolver joint, double[] point)
    {
        var (violations, problem) = (game.Compiled.Violations(point), joint.Subgame.Problem);
        joint.MoveTo(point);
        joint.Evaluator.EvaluateSlopes();
        for (var (f, i) = (0, 0); i < violations.Length; f++)
        {
            if (game.Model.Functions[f].Exact is null)
            {
                continue;
            }

            var size = 0.0;
            for (var p = problem.Starts[f]; p < problem.Starts[f + 1] && violations[i] > 0; p++)
            {
                var term = Math.Abs(joint.Evaluator.Slopes[p] * joint.Iterate.X[problem.Columns[p]]);
                size += double.IsFinite(term) ? term : 0;
            }

            var unit = game.Units.Functions[f] > 0 ? game.Units.Functions[f] : 1;
            unit *= game.Model.Functions[f].Kind == FunctionKind.Dynamics ? DynamicsShare : 1;
            violations[i++] /= Math.Max(Rounding * size, Tolerance * Math.Min(1, Math.Max(size, unit)));
        }

        return violations;
    }
}
