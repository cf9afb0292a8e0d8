using MathNet.Numerics.LinearAlgebra;

namespace Goop.Experiments.Fits;

/// <summary>Residuals at a position in the unit box.</summary>
internal interface IResiduals
{
    Vector<double> Position { get; }

    Vector<double> Residuals { get; }

    Matrix<double> Jacobian { get; }
}

/// <summary>
/// Least squares in the unit box. A coordinate that is pushed against its bound stays out of the step, and a position
/// without residuals counts as worse. MathNet's minimizer allows neither, and cannot leave a start on a bound.
/// </summary>
internal static class LevenbergMarquardt
{
    private const int MaxTrials = 60;
    private const double FirstDamping = 1e-6;
    private const double ShortestStep = 1e-10;

    /// <summary>A step that promises a smaller share of the sum of squares is not worth a solve.</summary>
    private const double LeastGain = 1e-9;

    /// <param name="tryAt">The residuals at a position, given those nearby; null if there are none.</param>
    /// <param name="resolution">Residuals with this norm are rounding.</param>
    public static (T Best, bool HasConverged) Minimize<T>(T start, Func<Vector<double>, T, T?> tryAt, double resolution)
        where T : class, IResiduals
    {
        var (best, damping) = (start, FirstDamping);
        for (var trial = 0; trial < MaxTrials && best.Position.Count > 0; trial++)
        {
            var position = (best.Position + Step(best, damping, resolution))
                .Map(x => Math.Clamp(x, 0, 1), Zeros.Include);
            var (step, squares) = (position - best.Position, Squares(best.Residuals));
            var promised = squares - Squares(best.Residuals + (best.Jacobian * step));
            if (step.InfinityNorm() <= ShortestStep || Math.Abs(promised) <= LeastGain * squares)
            {
                return (best, true);
            }

            // The box can cut a step so that it promises nothing.
            var next = promised > 0 ? tryAt(position, best) : null;
            var gained = next is null ? 0 : squares - Squares(next.Residuals);
            best = gained > 0 ? next! : best;
            damping = gained > 0.75 * Math.Abs(promised) ? damping / 10
                : gained > 0.25 * Math.Abs(promised) ? damping
                : Math.Max(10 * damping, 0.3);
        }

        return (best, best.Position.Count == 0);
    }

    private static double Squares(Vector<double> residuals) => residuals.DotProduct(residuals);

    /// <summary>With Marquardt's scaling, so that a weak coordinate moves as readily as a strong one.</summary>
    private static Vector<double> Step(IResiduals at, double damping, double resolution)
    {
        var gradient = at.Jacobian.TransposeThisAndMultiply(at.Residuals);
        var normal = at.Jacobian.TransposeThisAndMultiply(at.Jacobian);
        for (var j = 0; j < gradient.Count; j++)
        {
            var isPushedOut = gradient[j] > 0 ? at.Position[j] <= 0 : at.Position[j] >= 1;
            if (isPushedOut || normal[j, j] <= resolution * resolution)
            {
                normal.ClearRow(j);
                normal.ClearColumn(j);
                (normal[j, j], gradient[j]) = (1, 0);
            }

            normal[j, j] *= 1 + Math.Max(damping, 1e-12);
        }

        return -normal.Solve(gradient);
    }
}
