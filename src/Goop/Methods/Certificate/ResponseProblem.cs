using Goop.Equations;
using Goop.Methods.Staged;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Certificate;

/// <summary>
/// One player's own problem around a point: the others stand still, and its levels above keep their values.
/// </summary>
internal sealed class ResponseProblem
{
    private readonly SolveRun run;
    private readonly double[] point;

    // The problem's functions at the point.
    private readonly double[] values;

    public ResponseProblem(SolveRun run, int player, double[] point)
    {
        this.run = run;
        this.point = point;
        Solver = run.Workspace.Response(player);
        Solver.MoveTo(point);
        values = Solver.Evaluator.Values[..Solver.Subgame.Functions.Length];
        Levels = run.Model.Levels[player];
        Holds = [.. Levels.Select(level => Hold.At(run, Solver, level))];
    }

    public SubgameSolver Solver { get; }

    public Level[] Levels { get; }

    /// <summary>By rank. A caller may take the pins out.</summary>
    public Hold[] Holds { get; }

    /// <summary>Poses the problem of one level and starts it at the point.</summary>
    /// <param name="room">What a relaxation of 1 lets each level above lose.</param>
    /// <param name="isPinned">Which of them are held by their pins too; all if null.</param>
    public void Pose(Level level, double weight, Func<Level, double> room, Func<Level, bool>? isPinned = null)
    {
        Solver.MoveTo(point);
        Solver.Pose(run.Units, level.Rank);
        var data = Solver.Data;
        for (var f = 0; f < values.Length; f++)
        {
            // The point counts as feasible, and a player whom others have boxed in still has an interior.
            data.Offsets[f] = data.Kinds[f] == RowKind.Inequality ? Math.Max(0, -values[f]) : -values[f];
            var function = run.Model.Functions[Solver.Subgame.Functions[f]];
            if (function is { Kind: FunctionKind.Constraint, IsEquality: false, MentionsOthers: true })
            {
                data.Widening[f] = 0.1 * data.RowUnits[f];
            }
        }

        Solver.Aim(level, weight);
        foreach (var above in Levels.Take(level.Rank))
        {
            var hold = isPinned?.Invoke(above) == false ? Holds[above.Rank] with { Pins = [] } : Holds[above.Rank];
            hold.Apply(Solver, above, room(above), isSoft: false);
        }
    }

    /// <summary>
    /// Moves the start by about this many units in each decision. False if a function is undefined there.
    /// </summary>
    public bool TryDisplace(double displacement, SplitMix random)
    {
        double[] start = [.. point];
        foreach (var v in Solver.Subgame.Variables.Where(v => run.Model.Variables[v].Kind != VariableKind.Slack))
        {
            var (input, size) = (run.Model.Variables[v].Input.InputIndex, displacement * run.Units.Variables[v]);
            var share = random.NextSigned();
            var moved = start[input] + (size * (Math.CopySign(0.5, share) + (0.5 * share)));
            start[input] = run.Bounds.Inside(v, moved, 0.1 * Math.Abs(size));
        }

        // Slacks that stayed behind would pull the first step straight back. Far starts must not be lost that way.
        if (Math.Abs(displacement) > ResponseSearch.Displacement)
        {
            run.Compiled.Tighten(start);
        }

        Solver.MoveTo(start);
        return Solver.Evaluator.Values.All(double.IsFinite);
    }

    /// <summary>The same for a point that others may have left outside the constraints: it must come back in.</summary>
    public void PoseExactly(Level level, bool usesPins)
    {
        Pose(level, 1 / run.Units.Of(level), above => run.CapRoom(above, Holds[above.Rank].Cost), _ => usesPins);
        for (var f = 0; f < values.Length; f++)
        {
            if (run.Model.Functions[Solver.Subgame.Functions[f]].IsRow)
            {
                Solver.Data.Offsets[f] = 0;
                Solver.Data.Widening[f] = Math.Min(Solver.Data.Widening[f], 1);
            }
        }
    }

    /// <summary>After the point has moved, holds a level at what it now has.</summary>
    public void HoldAnew(Level level)
    {
        Solver.MoveTo(point);
        Holds[level.Rank] = Hold.At(run, Solver, level);
    }

    /// <summary>The most units by which a decision of the answer is from the point.</summary>
    public double Move()
    {
        double[] answer = [.. point];
        Solver.WriteTo(answer);
        return run.Model.Distance(point, answer, run.Units.Variables);
    }

    /// <summary>What the answer owes to overstepping its rows and holds: each excess times its price.</summary>
    public double Borrowed(double weight)
    {
        var (data, borrowed) = (Solver.Data, 0.0);
        for (var f = 0; f < values.Length; f++)
        {
            if (data.Kinds[f] != RowKind.Off)
            {
                var excess = -(Solver.Evaluator.Values[f] + data.Offsets[f]);
                borrowed += Math.Max(0, Solver.Iterate.Multipliers[f] * excess);
            }
        }

        return borrowed / weight;
    }

    /// <summary>The largest scaled amount by which the answer oversteps a row or a hold.</summary>
    public double Overstep()
    {
        var (data, overstep) = (Solver.Data, 0.0);
        for (var f = 0; f < values.Length; f++)
        {
            var value = (Solver.Evaluator.Values[f] + data.Offsets[f]) / data.RowUnits[f];
            overstep = Math.Max(overstep, data.Kinds[f] switch
            {
                RowKind.Equality => Math.Abs(value),
                RowKind.Inequality => -value,
                _ => 0,
            });
        }

        return overstep;
    }
}
