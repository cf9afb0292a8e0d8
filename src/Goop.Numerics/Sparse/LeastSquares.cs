namespace Goop.Numerics.Sparse;

/// <summary>
/// The shortest least-squares solution of a sparse system J x = b that may be singular and need not be square. The
/// quasi-definite matrix [δI J; Jᵀ −δI] can be factored in any order, and iterating takes δ's error away.
/// </summary>
internal sealed class LeastSquares
{
    private const double Regularization = 3e-7;
    private const int MaxIterations = 12;

    private readonly int rowCount;
    private readonly int columnCount;
    private readonly SparseRows jacobian;
    private readonly BlockPattern pattern;
    private readonly BlockFactorization factors;
    private readonly int[] slots;
    private readonly double[] work;
    private readonly double[] step;
    private double[] values = [];

    /// <param name="entries">Where J may be non-zero. Repeats are summed.</param>
    public LeastSquares(int rowCount, int columnCount, List<(int Row, int Column)> entries, CompileBudget budget)
    {
        (this.rowCount, this.columnCount) = (rowCount, columnCount);
        (work, step) = (new double[rowCount + columnCount], new double[columnCount]);
        jacobian = new([.. entries.Select((entry, i) => new SparseRows.Entry(entry.Row, entry.Column, i))]);
        var links = entries.ConvertAll(entry => (entry.Row, Column: rowCount + entry.Column));
        pattern = new([.. Enumerable.Repeat(BlockPattern.Unpaired, rowCount + columnCount)], links, true, budget);
        factors = new(pattern);
        slots = [.. links.ConvertAll(link => pattern.Slot(link.Row, link.Column) is >= 0 and var slot
            ? slot
            : pattern.Slot(link.Column, link.Row))];
    }

    /// <param name="numbers">One for each entry, scaled to be at most about 1.</param>
    public bool TryFactor(double[] numbers)
    {
        values = numbers;
        var matrix = new double[pattern.SlotCount];
        Array.ForEach(pattern.Padding, slot => matrix[slot] = 1);
        for (var i = 0; i < rowCount + columnCount; i++)
        {
            matrix[pattern.Slot(i, i)] = i < rowCount ? Regularization : -Regularization;
        }

        for (var i = 0; i < slots.Length; i++)
        {
            matrix[slots[i]] += numbers[i];
        }

        return factors.TryFactor(matrix);
    }

    /// <param name="accuracy">The share of b that may be left.</param>
    /// <returns>With the solution, the largest entry of b that it leaves.</returns>
    public (double[] Solution, double Error) Solve(double[] side, double accuracy = 1e-13)
    {
        var (solution, left) = (new double[columnCount], (double[])side.Clone());
        var (error, before) = (Largest(left), double.PositiveInfinity);
        var enough = accuracy * error;
        for (var iteration = 0; iteration < MaxIterations && error > enough && error < 0.8 * before; iteration++)
        {
            Array.Clear(work);
            left.CopyTo(work, 0);
            factors.Solve(work);
            for (var j = 0; j < columnCount; j++)
            {
                solution[j] += work[rowCount + j];
                step[j] = -work[rowCount + j];
            }

            jacobian.AddProduct(values, step, left);
            (before, error) = (error, Largest(left));
        }

        return (solution, error);
    }

    /// <summary>J x.</summary>
    public double[] Multiply(double[] x)
    {
        var product = new double[rowCount];
        jacobian.AddProduct(values, x, product);
        return product;
    }

    /// <summary>The largest magnitude; NaN if there is one among them.</summary>
    public static double Largest(ReadOnlySpan<double> numbers)
    {
        var (most, sum) = (0.0, 0.0);
        foreach (var number in numbers)
        {
            var size = Math.Abs(number);
            most = size > most ? size : most;
            sum += size;
        }

        return double.IsNaN(sum) ? sum : most;
    }
}
