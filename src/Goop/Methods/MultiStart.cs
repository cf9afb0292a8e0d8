using Goop.Methods.Starts;

namespace Goop.Methods;

/// <summary>
/// Climbs the recovery ladder from each of a game's starts, on as many threads as it is given. Each start depends on
/// the seed and its number alone, so threads change no answer.
/// </summary>
/// <param name="first">The run of the first start, on the calling thread.</param>
internal sealed class MultiStart(Structure structure, SolveRun first)
{
    /// <summary>Equilibria nearer than this, in the variables' units, are one.</summary>
    private const double SameEquilibrium = 0.02;

    private readonly Candidate?[] found = new Candidate[first.Options.Starts];
    private int lastTaken;
    private int laterIterations;

    /// <summary>The Newton iterations of all starts but the first.</summary>
    public int LaterIterations => laterIterations;

    /// <param name="climbFirst">How the first start is made: from the guess, or from an earlier answer.</param>
    public List<Candidate> Solve(Func<RecoveryLadder, Candidate> climbFirst, int threads)
    {
        var helpers = Enumerable.Range(0, Math.Max(0, Math.Min(threads, found.Length) - 1))
            .Select(_ => Task.Factory.StartNew(ClimbLaterStarts, TaskCreationOptions.LongRunning))
            .ToArray();
        found[0] = climbFirst(Ladder(first, 0));
        if (found.Length > 1)
        {
            first.Monitor.Enter(Phase.Stage, 0.5);
        }

        ClimbLaterStarts();
        Task.WaitAll(helpers);
        return Distinct([.. found.OfType<Candidate>()]);
    }

    /// <summary>The distinct successes in the order of their starts; failing any, the first start's ending.</summary>
    public List<Candidate> Distinct(IReadOnlyList<Candidate> candidates)
    {
        var distinct = new List<Candidate>();
        foreach (var candidate in candidates.Where(candidate => candidate.IsSuccess))
        {
            if (!distinct.Any(known => AreTheSame(known, candidate)))
            {
                distinct.Add(candidate);
            }
        }

        return distinct.Count > 0 ? distinct : [candidates[0]];
    }

    private static RecoveryLadder Ladder(SolveRun run, int start) =>
        new(run, new StartingPoints(run, new SplitMix(((long)run.Options.Seed << 32) + start)));

    private bool AreTheSame(Candidate a, Candidate b) =>
        first.Model.Distance(a.Point, b.Point, first.Units.Variables) <= SameEquilibrium;

    private void ClimbLaterStarts()
    {
        while (Interlocked.Increment(ref lastTaken) is var start && start < found.Length)
        {
            if (first.Monitor.Deadline.HasPassed)
            {
                return;
            }

            var workspace = structure.Rent();
            var monitor = new WorkMonitor(first.Monitor.Deadline, onProgress: null);
            var run = new SolveRun(first.Game, structure.Compiled, workspace, monitor, first.Guess);
            found[start] = Ladder(run, start).FromElsewhere();
            Interlocked.Add(ref laterIterations, monitor.Iterations);
            structure.Return(workspace);
        }
    }
}
