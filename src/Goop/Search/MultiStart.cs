using Goop.Equations;
using Goop.Faces;
using Goop.Progress;

namespace Goop.Search;

/// <summary>
/// Searches from each of a game's starts, on as many threads as it is given. Each start depends on the seed and its
/// number alone, so threads change no answer.
/// </summary>
/// <param name="first">The workspace of the calling thread.</param>
internal sealed class MultiStart(
    Structure structure, GameInstance game, Workspace first, SolverOptions options, double[] guess)
{
    /// <summary>Equilibria nearer than this, in the variables' units, are one.</summary>
    private const double SameEquilibrium = 0.02;

    private readonly Candidate?[] found = new Candidate[options.Starts];
    private int lastTaken;
    private int laterIterations;

    /// <summary>The Newton iterations of all starts but the first.</summary>
    public int LaterIterations => laterIterations;

    public static SplitMix Random(SolverOptions options, int start) => new(((long)options.Seed << 32) + start);

    /// <summary>The distinct successes in the order of their starts; failing any, the first start's ending.</summary>
    public static List<Candidate> Distinct(IReadOnlyList<Candidate> candidates)
    {
        var (distinct, game) = (new List<Candidate>(), candidates[0].Game);
        foreach (var candidate in candidates.Where(candidate => candidate.IsSuccess))
        {
            var (point, units) = (candidate.Answer.Point, game.Units.Variables);
            if (distinct.TrueForAll(known => game.Model.Distance(known.Answer.Point, point, units) > SameEquilibrium))
            {
                distinct.Add(candidate);
            }
        }

        return distinct.Count > 0 ? distinct : [candidates[0]];
    }

    /// <param name="searchFirst">Makes the first start: from the guess, or from an earlier answer.</param>
    public List<Candidate> Solve(Func<Candidate> searchFirst, int threads)
    {
        if (found.Length == 1)
        {
            return [searchFirst()];
        }

        var helpers = Enumerable.Range(0, Math.Max(0, Math.Min(threads, found.Length) - 1))
            .Select(_ => Task.Factory.StartNew(SearchLaterStarts, TaskCreationOptions.LongRunning))
            .ToArray();
        found[0] = searchFirst();
        first.Monitor.Enter(Phase.Stage, 0.5);
        SearchLaterStarts();
        Task.WaitAll(helpers);
        return Distinct([.. found.OfType<Candidate>()]);
    }

    private void SearchLaterStarts()
    {
        while (Interlocked.Increment(ref lastTaken) is var start && start < found.Length)
        {
            if (first.Monitor.Deadline.HasPassed)
            {
                return;
            }

            var monitor = new WorkMonitor(first.Monitor.Deadline, onProgress: null);
            var work = first with { Solvers = structure.Rent(), Monitor = monitor };
            found[start] = new EquilibriumSearch(game, work, options, guess, Random(options, start)).FromElsewhere();
            Interlocked.Add(ref laterIterations, work.Monitor.Iterations);
            structure.Return(work.Solvers);
        }
    }
}
