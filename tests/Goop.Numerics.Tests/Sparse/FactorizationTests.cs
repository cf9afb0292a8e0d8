using MathNet.Numerics.LinearAlgebra;

namespace Goop.Numerics.Tests.Sparse;

public class FactorizationTests
{
    private const int Variables = 30;
    private const int Rows = 13;

    private static readonly MatrixBuilder<double> Build = Matrix<double>.Build;

    // Some rows share a pivot with a variable and some stand alone.
    private static readonly (int, int)[] Pairs = [.. Enumerable.Range(0, 8).Select(row => (row, Variables + row))];

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void A_quasi_definite_system_matches_the_dense_solve(int seed)
    {
        var random = new Random(seed);
        var matrix = QuasiDefinite(random);
        var solver = new SparseSolver(matrix, Pairs);
        AssertSolves(solver, matrix, random);
        Assert.Equal(Rows, solver.NegativePivots);
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void An_unsymmetric_system_matches_the_dense_solve(int seed)
    {
        var random = new Random(seed);
        var matrix = QuasiDefinite(random) + (0.3 * Scattered(random, Variables + Rows, Variables + Rows));
        AssertSolves(new(matrix, Pairs), matrix, random);
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Negative_pivots_count_the_negative_eigenvalues(int seed)
    {
        var random = new Random(seed);
        var matrix = QuasiDefinite(random);
        matrix.SetDiagonal(random.Vector(matrix.RowCount, -3, 3));
        var solver = new SparseSolver(matrix, Pairs);
        Assert.True(solver.TryFactor(matrix));
        Assert.Equal(matrix.Evd().EigenValues.Count(value => value.Real < 0), solver.NegativePivots);
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Refactoring_leaves_no_trace_of_an_earlier_matrix_even_one_that_failed(int seed)
    {
        var random = new Random(seed);
        var matrix = QuasiDefinite(random);
        var solver = new SparseSolver(matrix, Pairs);
        AssertSolves(solver, matrix, random);
        Assert.False(solver.TryFactor(matrix.MapIndexed((row, column, value) => row == column ? value : double.NaN)));

        var scales = random.Vector(matrix.RowCount, 0.5, 2);
        AssertSolves(solver, matrix.MapIndexed((row, column, value) => value * scales[row] * scales[column]), random);
        Assert.Equal(Rows, solver.NegativePivots);
    }

    [Fact]
    public void Single_unknowns_that_are_stiffly_tied_share_a_block_and_lose_no_accuracy()
    {
        var tie = Vector<double>.Build.Dense([1, -1, 0.5, 0.3]);
        var matrix = Build.DenseIdentity(4) + (1e13 * tie.OuterProduct(tie));
        var solver = new SparseSolver(matrix);
        Assert.Equal(2, solver.Pattern.BlockCount);
        Assert.True(solver.TryFactor(matrix));
        Assert.Equal(0, solver.NegativePivots);
        Numbers.AssertClose([1, 1, 0, 0], solver.Solve([1, 1, 0, 0]), 1e-2);
    }

    [Fact]
    public void A_zero_diagonal_is_safe_in_a_pair()
    {
        var matrix = Build.DenseOfArray(new double[,] { { 0, 0, 2 }, { 0, 1, 1 }, { 2, 1, 0 } });
        var solver = new SparseSolver(matrix, (0, 2));
        Assert.True(solver.TryFactor(matrix));
        Numbers.AssertClose([1, 2, 3], solver.Solve([6, 5, 4]), 1e-15);
        Assert.Equal(1, solver.NegativePivots);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_singular_or_undefined_matrix_is_refused(double corner)
    {
        var shape = Build.Dense(2, 2, 1);
        var matrix = Build.DenseOfArray(new[,] { { 1, 2 }, { 2, corner } });
        Assert.False(new SparseSolver(shape).TryFactor(matrix));
        Assert.False(new SparseSolver(shape, (0, 1)).TryFactor(matrix));
    }

    [Fact]
    public void An_arrow_is_ordered_so_that_it_does_not_fill()
    {
        // In the order given, the full first row would fill the whole factor.
        var arrow = Build.Dense(50, 50, (row, column) => row == column ? 60 : row == 0 || column == 0 ? 1 : 0);
        var solver = new SparseSolver(arrow);
        AssertSolves(solver, arrow, new(0));
        Assert.Equal(solver.Pattern.BlockCount - 1, solver.Pattern.ColumnRows.Length);
    }

    private static void AssertSolves(SparseSolver solver, Matrix<double> matrix, Random random)
    {
        var side = random.Vector(matrix.RowCount);
        Assert.True(solver.TryFactor(matrix));
        Numbers.AssertClose(matrix.Solve(Vector<double>.Build.Dense(side)), solver.Solve(side), 1e-10);
    }

    /// <summary>The shape of a Newton matrix: [H Aᵀ; A −D] with H and D positive definite.</summary>
    private static Matrix<double> QuasiDefinite(Random random)
    {
        var root = Scattered(random, Variables, Variables);
        var hessian = root.TransposeThisAndMultiply(root) + Build.DenseIdentity(Variables);
        var jacobian = Scattered(random, Rows, Variables) + Build.DenseIdentity(Rows, Variables);
        var compliances = Build.DenseOfDiagonalArray(random.Vector(Rows, 0.01, 1));
        return Build.DenseOfMatrixArray(new[,] { { hessian, jacobian.Transpose() }, { jacobian, -compliances } });
    }

    private static Matrix<double> Scattered(Random random, int rows, int columns) => Build.DenseOfColumnMajor(
        rows, columns, random.Vector(rows * columns).Select(value => random.Next(15) == 0 ? value : 0).ToList());
}
