using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace GoopService.Tests.Harness;

/// <summary>Waits for a condition in place of a time, so that a busy machine makes a test slow and not wrong.</summary>
internal static class Eventually
{
    /// <summary>Only a fault takes this long.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(25);

    public static async Task HoldsAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var began = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            if (Stopwatch.GetElapsedTime(began) > Patience)
            {
                throw new TimeoutException($"This never held: {what}");
            }

            await Task.Delay(Pause);
        }
    }

    public static Task HoldsAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
        => HoldsAsync(() => Task.FromResult(condition()), what);
}
