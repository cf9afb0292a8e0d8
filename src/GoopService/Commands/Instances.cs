using System.Collections.Concurrent;
using GoopService.Commands.Text;
using GoopService.Workers;

namespace GoopService.Commands;

/// <summary>Spreads the instances of a study, or the orders of a fit, over all cores.</summary>
internal static class Instances
{
    /// <returns>The rows that were finished before any cancel, in no order.</returns>
    public static IEnumerable<TRow> Run<TRow>(
        int count, string noun, Func<int, TRow> run, ProgressLine progress, CancellationToken cancellation)
    {
        var rows = new ConcurrentBag<TRow>();
        var taken = -1;
        var cores = Enumerable.Range(1, Environment.ProcessorCount);
        Task.WhenAll(cores.Select(core => SolverThread.Run($"{noun}s {core}", RunInTurn))).GetAwaiter().GetResult();
        return rows;

        void RunInTurn()
        {
            while (Interlocked.Increment(ref taken) is var index && index < count)
            {
                var row = run(index);
                if (cancellation.IsCancellationRequested)
                {
                    return;
                }

                rows.Add(row);
                progress.Show((double)rows.Count / count, $"{noun} {rows.Count} of {count}");
            }
        }
    }
}
