using System.Collections.Concurrent;
using System.CommandLine;
using Goop;
using Goop.Experiments;
using GoopService.Commands.Text;
using GoopService.Workers;

namespace GoopService.Commands;

/// <summary><c>goop study</c>.</summary>
internal sealed class StudyCommand()
    : JobCommand("study", "Solve many instances of a game, on all cores", "The study", "a row for each instance")
{
    protected override Report Run(
        DocumentFile document, ParseResult arguments, ProgressLine progress, CancellationToken cancellation)
    {
        var study = document.Read(StudyReader.Parse);
        var solver = new GameSolver();
        var rows = new ConcurrentBag<StudyRow>();
        var taken = -1;
        var cores = Enumerable.Range(1, Environment.ProcessorCount);
        Task.WhenAll(cores.Select(core => SolverThread.Run($"study {core}", RunInstances))).GetAwaiter().GetResult();

        var result = study.Summarize(rows);
        return new(result.Status, result.Message, result, StudyTables.Of(result), () => ResultCsv.Table(result));

        void RunInstances()
        {
            while (Interlocked.Increment(ref taken) is var index && index < study.Count)
            {
                var row = study.RunInstance(index, solver, cancellation);
                if (cancellation.IsCancellationRequested)
                {
                    return;
                }

                rows.Add(row);
                progress.Show((double)rows.Count / study.Count, $"instance {rows.Count} of {study.Count}");
            }
        }
    }
}
