using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace GoopService.Tests.Harness;

/// <summary>A program with its output. It is killed when it is disposed.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];
    private readonly Task[] readers;
    private bool isDisposed;

    public ChildProcess(IReadOnlyList<string> command)
    {
        process = Process.Start(new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        readers = [ReadOnOwnThread(process.StandardOutput), ReadOnOwnThread(process.StandardError)];
    }

    public int Id => process.Id;

    public string Output => string.Join('\n', lines);

    public long ResidentBytes
    {
        get
        {
            process.Refresh();
            return process.WorkingSet64;
        }
    }

    public TimeSpan ProcessorTime => process.TotalProcessorTime;

    /// <summary>Waits for a line of output, and returns the pattern's first group.</summary>
    public async Task<string> AwaitOutputAsync(string pattern)
    {
        await Eventually.HoldsAsync(() => readers.All(reader => reader.IsCompleted) || Find().Success, pattern);
        return Find() is { Success: true } match
            ? match.Groups[1].Value
            : throw new InvalidOperationException($"The process ended without '{pattern}':\n{Output}");

        Match Find() => Regex.Match(Output, pattern);
    }

    /// <param name="signal">Such as <c>TERM</c> or <c>STOP</c>.</param>
    public async Task SignalAsync(string signal)
    {
        using var kill = new ChildProcess(["sh", "-c", $"kill -{signal} {Id}"]);
        await kill.ExitCodeAsync();
    }

    public async Task<int> ExitCodeAsync()
    {
        await Task.WhenAll([process.WaitForExitAsync(), .. readers]).WaitAsync(Eventually.Patience);
        return process.ExitCode;
    }

    /// <summary>SIGKILL: the process gets no chance to tidy up.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        if (!Interlocked.Exchange(ref isDisposed, true))
        {
            Kill();
            process.Dispose();
        }
    }

    // Reading a pipe blocks, and a few children would otherwise hold every thread of the pool.
    private Task ReadOnOwnThread(StreamReader output) => Task.Factory.StartNew(
        () =>
        {
            while (output.ReadLine() is { } line)
            {
                lines.Enqueue(line);
            }
        },
        TaskCreationOptions.LongRunning);
}
