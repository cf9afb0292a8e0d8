using Goop.Numerics.Complementarity;
using Goop.Numerics.Expressions;
using MathNet.Numerics.LinearAlgebra;

namespace Goop.Numerics.Tests.Complementarity;

public class KnownAnswerTests
{
    private const double Tolerance = 1e-6;

    private readonly SmallProblem problem = new();

    [Fact]
    public void A_linear_program_ends_at_its_vertex_with_its_shadow_prices()
    {
        // (3, 2) = 1.4 (2, 1) + 0.2 (1, 3), so both resources bind.
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize(-((3 * x) + (2 * y)));
        problem.RequireNonnegative(10 - (2 * x) - y);
        problem.RequireNonnegative(15 - x - (3 * y));
        problem.RequireNonnegative(x);
        problem.RequireNonnegative(y);
        AssertAnswer([3, 4], [1.4, 0.2, 0, 0], problem.Solve());
    }

    [Fact]
    public void A_quadratic_program_prices_an_equation_with_its_sign()
    {
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize((x * x) + (y * y));
        problem.RequireZero(4 - x - y);
        problem.RequireNonnegative(1 - x);
        AssertAnswer([1, 3], [-6, 4], problem.Solve());
    }

    [Fact]
    public void A_curved_equation_is_reached_from_a_start_where_it_has_no_slope()
    {
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize((3 * x) + (4 * y));
        problem.RequireZero(25 - (x * x) - (y * y));
        AssertAnswer([-3, -4], [0.5], problem.Solve());
    }

    [Fact]
    public void A_repeated_equation_shares_its_price()
    {
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize((x * x) + (y * y));
        problem.RequireZero(-2 + x + y);
        problem.RequireZero(-2 + x + y);
        var (point, multipliers) = problem.Solve();
        Numbers.AssertClose([1, 1], point, Tolerance);
        Numbers.AssertClose(2, multipliers.Sum(), Tolerance);
    }

    [Fact]
    public void Rosenbrocks_valley_is_followed_to_its_end()
    {
        var (x, y) = (problem.Variable(), problem.Variable());
        problem.Minimize((100 * Square(y - (x * x))) + Square(1 - x));
        AssertAnswer([1, 1], [], problem.Solve(-1.2, 1));
    }

    [Fact]
    public void A_start_beside_a_maximum_goes_down_to_a_minimum()
    {
        problem.Minimize(Square(1 - Square(problem.Variable())));
        AssertAnswer([1], [], problem.Solve(0.01));
    }

    [Fact]
    public void A_step_out_of_a_logarithms_domain_is_cut_back()
    {
        var x = problem.Variable();
        problem.Minimize(x - x.Apply(Operation.Log));
        AssertAnswer([1], [], problem.Solve(10));
    }

    [Fact]
    public void Agents_pay_one_price_for_a_shared_row()
    {
        // Each sets its marginal profit, 12 - 2 own - other less its unit cost, equal to the price.
        var (first, second) = (problem.Variable(0), problem.Variable(1));
        problem.Minimize(-((12 - first - second) * first), 0);
        problem.Minimize(-((11 - first - second) * second), 1);
        problem.RequireNonnegative(5 - first - second, NashProblem.Shared);
        AssertAnswer([3, 2], [4], problem.Solve());
    }

    [Fact]
    public void A_private_row_is_priced_by_its_owner_alone()
    {
        var (first, second) = (problem.Variable(0), problem.Variable(1));
        problem.Minimize(Square(3 - first), 0);
        problem.Minimize(Square(3 - second), 1);
        problem.RequireNonnegative(4 - first - second, 1);
        AssertAnswer([3, 1], [4], problem.Solve());
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void The_planted_answer_of_an_unsymmetric_linear_complementarity_problem_is_found(int seed)
    {
        // 0 <= x ⊥ Mx + q >= 0, with one agent for each x. M is positive definite, so the answer is unique.
        const int Size = 9;
        var random = new Random(seed);
        var root = Matrix<double>.Build.Dense(Size, Size, random.Vector(Size * Size));
        var matrix = (root * root.Transpose()) + Matrix<double>.Build.DenseIdentity(Size) + root - root.Transpose();
        double[] planted = [.. Enumerable.Range(0, Size).Select(_ => random.Next(2) * random.Between(0.5, 2))];
        double[] slacks = [.. planted.Select(value => value > 0 ? 0 : random.Between(0.5, 2))];
        Expression[] x = [.. Enumerable.Range(0, Size).Select(problem.Variable)];
        for (var i = 0; i < Size; i++)
        {
            var offset = slacks[i] - matrix.Row(i).DotProduct(Vector<double>.Build.Dense(planted));
            problem.Minimize(x[i] * (offset + problem.Dot(matrix.Row(i), x) - (0.5 * matrix[i, i] * x[i])), i);
            problem.RequireNonnegative(x[i], i);
        }

        AssertAnswer(planted, slacks, problem.Solve());
    }

    [Theory]
    [MemberData(nameof(Numbers.Seeds), MemberType = typeof(Numbers))]
    public void The_planted_answer_of_a_dense_quadratic_program_is_found(int seed)
    {
        // Rows 0 and 1 are equations, 2 to 4 bind, and the others have room. The target is where the prices balance.
        const int Size = 25;
        var random = new Random(seed);
        var rows = Matrix<double>.Build.Dense(10, Size, random.Vector(10 * Size));
        var planted = Vector<double>.Build.Dense(random.Vector(Size));
        var prices = Vector<double>.Build.Dense([.. random.Vector(5, 0.5, 2), 0, 0, 0, 0, 0]);
        var target = planted - (0.5 * prices * rows);
        Expression[] x = [.. planted.Select(_ => problem.Variable())];
        problem.Minimize(problem.Graph.Sum(target.Zip(x, (wanted, variable) => Square(wanted - variable))));
        foreach (var (index, row) in rows.EnumerateRowsIndexed())
        {
            Action<Expression, int> require = index < 2 ? problem.RequireZero : problem.RequireNonnegative;
            require((index < 5 ? 0 : 1) - (row * planted) + problem.Dot(row, x), 0);
        }

        AssertAnswer([.. planted], [.. prices], problem.Solve());
    }

    private static Expression Square(Expression value) => value * value;

    private static void AssertAnswer(double[] x, double[] multipliers, (double[] X, double[] Multipliers) actual)
    {
        Numbers.AssertClose(x, actual.X, Tolerance);
        Numbers.AssertClose(multipliers, actual.Multipliers, Tolerance);
    }
}
