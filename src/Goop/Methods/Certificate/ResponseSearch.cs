using Goop.Equations;
using Goop.Numerics.Complementarity;

namespace Goop.Methods.Certificate;

/// <summary>One search for a better response at one level. It leaves the problem's solver at what it found.</summary>
/// <param name="tolerance">The largest gain that counts as none.</param>
internal sealed class ResponseSearch(SolveRun run, ResponseProblem problem, Level level, double tolerance)
{
    /// <summary>How far from the point a search usually starts, in the variables' units.</summary>
    public const double Displacement = 0.02;

    private const double FinestBarrier = 1e-11;

    /// <summary>A gain within this multiple of what was borrowed settles nothing without a finer solve.</summary>
    private const double DoubtfulOrder = 20;

    private static readonly Settings Searching = new()
    {
        FirstBarrier = 1e-4,
        LastBarrier = 1e-8,
        AcceptableBarrier = 1e-6,
        Tolerance = 1e-7,
        RelaxationPerBarrier = 10,
        MaxIterations = 150,
    };

    private readonly double weight = 1 / run.Units.Of(level);

    // Below a level that is flat to order n, a loss buys n times what its price says.
    private double flatnessOrder = 4;
    private bool trustsDiscount;

    private double Gain => problem.Holds[level.Rank].Cost - problem.Solver.Cost(level);

    /// <summary>The gain, less what a loss above or an overstepped constraint paid for.</summary>
    private double OwnGain => Gain - (flatnessOrder * problem.Borrowed(weight));

    /// <summary>Searches from a displaced start, with the levels above held as the problem holds them.</summary>
    public (double Gain, bool IsSettled) From(double displacement)
    {
        problem.Pose(level, weight, run.Units.Of);
        return Descend(displacement, needsProof: false);
    }

    /// <summary>
    /// Searches with some levels above held by their values alone. One that is a little short of its best leaves room
    /// that its pins would hide: a shortfall of e is worth about √e below.
    /// </summary>
    /// <param name="isStaged">
    /// Whether the stages found the point. Its shortfall is then taken for rounding, which the discount must cover too.
    /// </param>
    public double WithoutPinsOf(List<Level> unpinned, bool isStaged)
    {
        const double RoomShare = 0.3;
        trustsDiscount = isStaged;
        flatnessOrder = 2 * Math.Pow(2, unpinned.Count);
        problem.Pose(
            level,
            weight,
            room: above => RoomShare * Math.Min(1, run.Units.Of(above)),
            isPinned: above => !unpinned.Contains(above));
        var gain = Descend(0.1 * Displacement, needsProof: true).Gain;

        // What pins hide is near. A far point of the same value is another matter, and the check is local.
        return gain > tolerance && problem.Move() <= 1 ? gain : 0;
    }

    /// <summary>
    /// Goes on from the last search with no tether and no tolerance. A long, faint slope or a narrow valley passes
    /// for flat until Newton's step is let run.
    /// </summary>
    public double Untethered()
    {
        var relentless = Searching with
        {
            FirstBarrier = Searching.LastBarrier,
            Start = Start.Unchanged,
            Tether = 1e-8,
            Damping = 1e-16,
            IsRelentless = true,
            MaxIterations = 20,
        };
        if (problem.Solver.Solve(relentless, run.Monitor).Ending == Ending.Stopped || !(OwnGain > tolerance))
        {
            return 0;
        }

        var settings = Searching with { FirstBarrier = Searching.LastBarrier, Start = Start.Unchanged };
        return Settle(settings, needsProof: true).Gain;
    }

    private (double Gain, bool IsSettled) Descend(double displacement, bool needsProof)
    {
        if (!problem.TryDisplace(displacement, new SplitMix(level.Rank)))
        {
            return (0, false);
        }

        // A large barrier would carry a near start away, and pull a far one back before a faint slope could act.
        var reach = Math.Abs(displacement) / Displacement;
        var firstBarrier = Math.Max(1e-7, Searching.FirstBarrier * Math.Min(reach, Math.Pow(reach, -2)));
        return Settle(Searching with { FirstBarrier = firstBarrier }, needsProof);
    }

    /// <param name="needsProof">Whether a gain counts only if it survives a finer relaxation.</param>
    private (double Gain, bool IsSettled) Settle(Settings settings, bool needsProof)
    {
        var outcome = problem.Solver.Solve(settings, run.Monitor);
        if (!outcome.Converged)
        {
            return (outcome.Ending == Ending.Diverged || problem.Overstep() <= 1e-9 ? Gain : 0, false);
        }

        // The relaxation can buy more than its price says, and at a steep price the discount for that can hide a gain.
        var (gain, borrowed) = (OwnGain, problem.Borrowed(weight));
        if ((trustsDiscount ? gain : Gain - borrowed) <= tolerance || level.Rank == 0)
        {
            return (gain, true);
        }

        var isBeyondDoubt = Gain > DoubtfulOrder * borrowed;
        var finer = Searching with
        {
            FirstBarrier = outcome.Barrier,
            LastBarrier = FinestBarrier,
            AcceptableBarrier = 100 * FinestBarrier,
            Start = Start.Unchanged,
        };
        return problem.Solver.Solve(finer, run.Monitor).Converged ? (OwnGain, true)
            : needsProof ? (0, true)
            : isBeyondDoubt ? (gain, true)
            : (0, false);
    }
}
