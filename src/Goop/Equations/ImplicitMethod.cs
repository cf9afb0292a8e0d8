using Goop.Games;
using MathNet.Numerics.LinearAlgebra;

namespace Goop.Equations;

/// <summary>
/// An implicit Runge-Kutta method whose last stage is the end of the step. From x, with a step of h, its stages Y solve
/// <code>h·(f(Yᵢ) + StartWeight·f(x)) − Σⱼ Weights[i, j]·(Yⱼ − x) = 0</code>
/// </summary>
/// <param name="Nodes">Where in the step each stage lies.</param>
/// <param name="Weights">The inverse of the Butcher matrix, which leaves one rate in each equation.</param>
internal sealed record ImplicitMethod(double[] Nodes, double[,] Weights, double StartWeight)
{
    private static readonly double Root = Math.Sqrt(6);

    public static ImplicitMethod Trapezoid { get; } = new([1], new double[,] { { 2 } }, StartWeight: 1);

    /// <summary>
    /// Radau IIA of order 5 (Hairer and Wanner, Solving Ordinary Differential Equations II, table IV.5.6).
    /// </summary>
    public static ImplicitMethod Radau { get; } = new(
        [(4 - Root) / 10, (4 + Root) / 10, 1],
        CreateMatrix.DenseOfRowArrays<double>(
            [(88 - (7 * Root)) / 360, (296 - (169 * Root)) / 1800, (-2 + (3 * Root)) / 225],
            [(296 + (169 * Root)) / 1800, (88 + (7 * Root)) / 360, (-2 - (3 * Root)) / 225],
            [(16 - Root) / 36, (16 + Root) / 36, 1.0 / 9]).Inverse().ToArray(),
        StartWeight: 0);

    public static ImplicitMethod Of(Integrator integrator) => integrator == Integrator.Radau ? Radau : Trapezoid;
}
