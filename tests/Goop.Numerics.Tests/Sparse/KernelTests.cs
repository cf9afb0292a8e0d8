using System.Runtime.Intrinsics;
using Goop.Numerics.Sparse;
using MathNet.Numerics.LinearAlgebra;

namespace Goop.Numerics.Tests.Sparse;

/// <summary>The SIMD blocks and the unchecked sparse products, against MathNet's dense arithmetic.</summary>
public class KernelTests
{
    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Block_arithmetic_matches_dense_arithmetic(int seed)
    {
        var random = new Random(seed);
        var (x, y, sum) = (RandomBlock(random), RandomBlock(random), RandomBlock(random));
        var determinant = Block.Determinant(x);
        Numbers.AssertClose(Dense(x).Determinant(), determinant, 1e-15);
        AssertSame(Dense(x).Transpose(), Block.Transpose(x));
        AssertSame(Dense(x).Inverse(), Block.Adjugate(x) / determinant);
        AssertSame(Dense(sum) + (Dense(x) * Dense(y).Transpose()), new Block.TransposedFactor(y).MultiplyAdd(x, sum));

        var product = Block.Multiply(x, y.GetLower());
        Numbers.AssertClose(Dense(x) * Dense(y).Column(0), [product[0], product[1]], 1e-15);
    }

    [Theory]
    [InlineData(3, 1, 0)]
    [InlineData(0, 0, 1)]
    [InlineData(1, 0.5, 1)]
    [InlineData(-3, -1, 2)]
    public void A_block_with_ones_off_its_diagonal_has_its_inertia(double first, double last, int negatives)
    {
        var block = Vector256.Create(first, 1, 1, last);
        Assert.Equal(negatives, Block.NegativeEigenvalues(block, Block.Determinant(block)));
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void Sparse_products_match_dense_ones(int seed)
    {
        var random = new Random(seed);
        var numbers = random.Vector(35);
        var dense = Matrix<double>.Build.Dense(5, 7);
        var entries = new List<SparseRows.Entry>();
        foreach (var place in Enumerable.Range(0, numbers.Length).Where(_ => random.Next(3) == 0))
        {
            entries.Add(new(place % 5, place / 5, place));
            dense[place % 5, place / 5] = numbers[place];
        }

        var sparse = new SparseRows([.. entries]);
        var (x, y) = (Vector<double>.Build.Dense(random.Vector(7)), Vector<double>.Build.Dense(random.Vector(5)));
        var (magnitudes, rowSizes) = (new double[7], new double[5]);
        AssertAdds(dense * x, sums => sparse.AddProduct(numbers, [.. x], sums));
        AssertAdds(dense.PointwiseAbs() * x.PointwiseAbs(), sums => sparse.AddMagnitudes(numbers, [.. x], sums));
        AssertAdds(y * dense, sums => sparse.AddTransposedProduct(numbers, [.. y], sums));
        AssertAdds(y * dense, sums => sparse.AddTransposedProduct(numbers, [.. y], sums, magnitudes, [.. x], rowSizes));
        Numbers.AssertClose(dense.PointwiseAbs() * x.PointwiseAbs(), rowSizes, 1e-14);
        Numbers.AssertClose(y.PointwiseAbs() * dense.PointwiseAbs(), magnitudes, 1e-14);
    }

    [Theory]
    [InlineData(2, 3, 3)]
    [InlineData(3, 2, 3)]
    [InlineData(3, 3, 2)]
    public void A_short_array_is_refused_and_not_overrun(int places, int columns, int rows) =>
        Assert.Throws<ArgumentOutOfRangeException>(() =>
            new SparseRows([new(2, 2, 2)]).AddProduct(new double[places], new double[columns], new double[rows]));

    private static Vector256<double> RandomBlock(Random random) => Vector256.Create(random.Vector(Block.Size));

    private static Matrix<double> Dense(Vector256<double> block) =>
        Matrix<double>.Build.Dense(2, 2, (row, column) => block[row + (2 * column)]);

    private static void AssertSame(Matrix<double> expected, Vector256<double> actual) =>
        Numbers.AssertClose(expected.Enumerate(), Dense(actual).Enumerate(), 1e-12);

    private static void AssertAdds(Vector<double> expected, Action<double[]> add)
    {
        double[] sums = [.. Enumerable.Repeat(1.0, expected.Count)];
        add(sums);
        Numbers.AssertClose(expected + 1, sums, 1e-14);
    }
}
