using Goop.Numerics.Sparse;

namespace Goop.Numerics.Complementarity;

/// <summary>
/// Where each derivative goes in the Newton matrix
/// <code>
/// [ H + Σ b aᵀ / d    Bᵀ ]
/// [ A                 −D ]
/// </code>
/// Slacks are always eliminated. So are short limits, such as bounds: they are the sum. Equations and long limits,
/// which would fill the matrix, keep their rows. B is the part of the Jacobian A in the owner's variables.
/// </summary>
internal sealed class NewtonLayout
{
    private const int NoPlace = -1;
    private const int LongestEliminated = 8;

    private readonly NashProblem problem;

    // For each function, its row in the matrix.
    private readonly int[] places;

    /// <param name="isConstant">For each entry of the Jacobian, whether it is free of the variables.</param>
    public NewtonLayout(NashProblem problem, bool[] isConstant, CompileBudget budget)
    {
        this.problem = problem;
        Size = problem.VariableCount;
        places = new int[problem.FunctionCount];
        for (var f = 0; f < places.Length; f++)
        {
            var isLong = problem.Starts[f + 1] - problem.Starts[f] > LongestEliminated;
            var role = problem.Roles[f];
            places[f] = role == FunctionRole.Equation || (role == FunctionRole.Limit && isLong) ? Size++ : NoPlace;
        }

        KeptRows = [.. Enumerable.Range(0, places.Length).Where(IsKept)];
        IsKeptRow = Lanes.New(places.Length);
        Array.ForEach(KeptRows, f => IsKeptRow[f] = 1);
        var ends = problem.Starts.AsSpan(1);
        KeptRowEntries = problem.Rows(IsKept, ends);
        EliminatedRows = problem.Rows(IsEliminated, ends);
        OwnEliminatedRows = problem.IsSymmetric ? EliminatedRows : problem.Rows(IsEliminated, problem.OwnEnds);

        var hessian = HessianEntries();
        Hessian = new(hessian);
        var entries = hessian.Select(entry => (entry.Row, entry.Column)).ToList();
        for (var f = 0; f < places.Length; f++)
        {
            VisitEntries(f, (row, column, _, _) => entries.Add((row, column)));
        }

        budget.Allocate(entries.Count);
        Pattern = new(PairEquations(isConstant), entries, problem.IsSymmetric, budget);
        DiagonalSlots = [.. Enumerable.Range(0, Size).Select(i => Pattern.Slot(i, i))];
        CurvatureTerms = [.. hessian
            .Select(entry => new Term(Pattern.Slot(entry.Row, entry.Column), 0, entry.Place, 0))
            .Where(IsStored)];
        KeptTerms = PlaceRows(IsKept);
        EliminatedTerms = PlaceRows(IsEliminated);
    }

    public int Size { get; }

    /// <summary>The functions whose rows follow the variables' in the matrix.</summary>
    public int[] KeptRows { get; }

    /// <summary>By function: 1 for one of those.</summary>
    public double[] IsKeptRow { get; }

    public SparseRows KeptRowEntries { get; }

    public SparseRows EliminatedRows { get; }

    public SparseRows OwnEliminatedRows { get; }

    /// <summary>Both triangles, over the numbers of <see cref="NashProblem.Curvatures"/>.</summary>
    public SparseRows Hessian { get; }

    public BlockPattern Pattern { get; }

    public int[] DiagonalSlots { get; }

    /// <summary>Each takes away the priced curvature <c>First</c>.</summary>
    public Term[] CurvatureTerms { get; }

    /// <summary>Each is the Jacobian's entry <c>First</c>.</summary>
    public Term[] KeptTerms { get; }

    /// <summary>Each adds the product of the Jacobian's entries <c>First</c> and <c>Second</c>, over d.</summary>
    public Term[] EliminatedTerms { get; }

    private static bool IsStored(Term term) => term.Slot >= 0;

    private bool IsKept(int f) => places[f] != NoPlace;

    private bool IsEliminated(int f) => !IsKept(f) && problem.Roles[f] != FunctionRole.Payoff;

    private SparseRows.Entry[] HessianEntries()
    {
        var entries = new List<SparseRows.Entry>();
        foreach (var (i, (_, row, column)) in problem.Curvatures.Index())
        {
            entries.Add(new(row, column, i));
            if (problem.IsSymmetric && row != column)
            {
                entries.Add(new(column, row, i));
            }
        }

        return [.. entries];
    }

    private void VisitEntries(int f, Action<int, int, int, int> visit)
    {
        var columns = problem.Columns;
        for (var p = problem.Starts[f]; p < problem.Starts[f + 1] && problem.Roles[f] != FunctionRole.Payoff; p++)
        {
            if (IsKept(f))
            {
                visit(places[f], columns[p], p, p);
                if (p < problem.OwnEnds[f])
                {
                    visit(columns[p], places[f], p, p);
                }

                continue;
            }

            for (var own = problem.Starts[f]; own < problem.OwnEnds[f]; own++)
            {
                visit(columns[own], columns[p], own, p);
            }
        }
    }

    /// <summary>
    /// Gives each equation a variable of its own for a pivot, by choice one with a constant coefficient.
    /// </summary>
    private int[] PairEquations(bool[] isConstant)
    {
        var partners = new int[Size];
        Array.Fill(partners, BlockPattern.Unpaired);
        foreach (var needsConstant in (bool[])[true, false])
        {
            for (var f = 0; f < places.Length; f++)
            {
                // Last first: in a step of dynamics, the newest variable is the state that the step defines.
                for (var p = problem.OwnEnds[f] - 1; p >= problem.Starts[f] && IsFreeEquation(f); p--)
                {
                    var column = problem.Columns[p];
                    if (partners[column] == BlockPattern.Unpaired && (isConstant[p] || !needsConstant))
                    {
                        partners[column] = places[f];
                        partners[places[f]] = column;
                    }
                }
            }
        }

        return partners;

        bool IsFreeEquation(int f) =>
            problem.Roles[f] == FunctionRole.Equation && partners[places[f]] == BlockPattern.Unpaired;
    }

    private Term[] PlaceRows(Func<int, bool> isWanted)
    {
        var terms = new List<Term>();
        foreach (var f in Enumerable.Range(0, places.Length).Where(isWanted))
        {
            VisitEntries(f, (row, column, own, other) => terms.Add(new(Pattern.Slot(row, column), f, own, other)));
        }

        return [.. terms.Where(IsStored)];
    }

    internal readonly record struct Term(int Slot, int Function, int First, int Second);
}
