using System.Diagnostics;

namespace GoopService.Commands.Text;

/// <summary>One line that a job rewrites as it goes, and that is wiped when it ends. Any thread may write it.</summary>
internal sealed class ProgressLine(Terminal terminal) : IDisposable
{
    private const int BarWidth = 20;

    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    private readonly Lock gate = new();
    private long? lastShown;
    private int width;

    public void Show(double fraction, string activity)
    {
        lock (gate)
        {
            if (!terminal.ShowsProgress || (lastShown is { } last && Stopwatch.GetElapsedTime(last) < Interval))
            {
                return;
            }

            var bar = new string('#', (int)(Math.Clamp(fraction, 0, 1) * BarWidth));
            var line = $"[{bar,-BarWidth}] {fraction * 100,3:0}% {activity}";
            width = Math.Max(width, line.Length);
            terminal.Error.Write($"\r{line.PadRight(width)}");
            lastShown = Stopwatch.GetTimestamp();
        }
    }

    public void Dispose()
    {
        if (width > 0)
        {
            terminal.Error.Write($"\r{new string(' ', width)}\r");
        }
    }
}
