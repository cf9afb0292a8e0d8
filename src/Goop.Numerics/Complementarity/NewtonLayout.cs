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
    /// <summary>The place of a function that has no row in the matrix.</summary>
    public const int Eliminated = -1;

    private const int LongestEliminated = 8;

    private readonly NashProblem problem;

    /// <param name="isConstant">For each entry of the Jacobian, whether it is free of the variables.</param>
    public NewtonLayout(NashProblem problem, bool[] isConstant, CompileBudget budget)
    {
        this.problem = problem;
        Size = problem.VariableCount;
        Places = new int[problem.FunctionCount];
        for (var f = 0; f < Places.Length; f++)
        {
            var isLong = problem.Starts[f + 1] - problem.Starts[f] > LongestEliminated;
            var keepsRow = problem.Roles[f] == FunctionRole.Equation || (problem.Roles[f] == FunctionRole.Limit && isLong);
            Places[f] = keepsRow ? Size++ : Eliminated;
        }

        var entries = problem.Curvatures.Select(curvature => (curvature.Row, curvature.Column)).ToList();
        for (var f = 0; f < Places.Length; f++)
        {
            VisitEntries(f, (row, column, _, _) => entries.Add((row, column)));
        }

        budget.Allocate(entries.Count);
        Pattern = new(PairEquations(isConstant), entries, problem.IsSymmetric, budget);
        DiagonalSlots = [.. Enumerable.Range(0, Size).Select(i => Pattern.Slot(i, i))];
        CurvatureTerms = PlaceCurvatures();
        TermStarts = new int[Places.Length + 1];
        RowTerms = PlaceRows();
    }

    public int Size { get; }

    /// <summary>For each function, its row in the matrix, or <see cref="Eliminated"/>.</summary>
    public int[] Places { get; }

    public BlockPattern Pattern { get; }

    public int[] DiagonalSlots { get; }

    /// <summary>Each adds −price × curvature: <c>First</c> is the function, <c>Second</c> the curvature's register.</summary>
    public Term[] CurvatureTerms { get; }

    /// <summary>
    /// By function, from <see cref="TermStarts"/>. A kept row adds the Jacobian's entry <c>First</c>; an eliminated
    /// one adds the product of the entries <c>First</c> and <c>Second</c> over d.
    /// </summary>
    public Term[] RowTerms { get; }

    public int[] TermStarts { get; }

    private void VisitEntries(int f, Action<int, int, int, int> visit)
    {
        var columns = problem.Columns;
        for (var p = problem.Starts[f]; p < problem.Starts[f + 1] && problem.Roles[f] != FunctionRole.Payoff; p++)
        {
            if (Places[f] != Eliminated)
            {
                visit(Places[f], columns[p], p, p);
                if (p < problem.OwnEnds[f])
                {
                    visit(columns[p], Places[f], p, p);
                }

                continue;
            }

            for (var own = problem.Starts[f]; own < problem.OwnEnds[f]; own++)
            {
                visit(columns[own], columns[p], own, p);
            }
        }
    }

    /// <summary>Gives each equation a variable of its own for a pivot, by choice one with a constant coefficient.</summary>
    private int[] PairEquations(bool[] isConstant)
    {
        var partners = new int[Size];
        Array.Fill(partners, BlockPattern.Unpaired);
        foreach (var needsConstant in (bool[])[true, false])
        {
            for (var f = 0; f < Places.Length; f++)
            {
                // Last first: in a step of dynamics, the newest variable is the state that the step defines.
                for (var p = problem.OwnEnds[f] - 1; p >= problem.Starts[f] && IsFreeEquation(f); p--)
                {
                    var column = problem.Columns[p];
                    if (partners[column] == BlockPattern.Unpaired && (isConstant[p] || !needsConstant))
                    {
                        partners[column] = Places[f];
                        partners[Places[f]] = column;
                    }
                }
            }
        }

        return partners;

        bool IsFreeEquation(int f) =>
            problem.Roles[f] == FunctionRole.Equation && partners[Places[f]] == BlockPattern.Unpaired;
    }

    private Term[] PlaceCurvatures()
    {
        var terms = new List<Term>();
        var registers = problem.Tape.Outputs[Evaluator.CurvatureGroup];
        for (var i = 0; i < registers.Length; i++)
        {
            var (function, row, column) = problem.Curvatures[i];
            AddIfStored(terms, new(Pattern.Slot(row, column), function, registers[i]));
            if (problem.IsSymmetric && row != column)
            {
                AddIfStored(terms, new(Pattern.Slot(column, row), function, registers[i]));
            }
        }

        return [.. terms];
    }

    private Term[] PlaceRows()
    {
        var terms = new List<Term>();
        for (var f = 0; f < Places.Length; f++)
        {
            VisitEntries(f, (row, column, own, other) => AddIfStored(terms, new(Pattern.Slot(row, column), own, other)));
            TermStarts[f + 1] = terms.Count;
        }

        return [.. terms];
    }

    private static void AddIfStored(List<Term> terms, Term term)
    {
        if (term.Slot >= 0)
        {
            terms.Add(term);
        }
    }

    internal readonly record struct Term(int Slot, int First, int Second);
}
