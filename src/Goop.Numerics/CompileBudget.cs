namespace Goop.Numerics;

/// <summary>Bounds the memory of a compilation, and lets its caller stop it.</summary>
/// <param name="capacity">The most items (graph nodes, matrix entries) that it may make.</param>
/// <param name="shouldStop">Polled now and then.</param>
internal sealed class CompileBudget(long capacity, Func<bool> shouldStop)
{
    private const int PollInterval = 1 << 14;
    private long untilPoll = PollInterval;

    public static CompileBudget Unlimited => new(long.MaxValue, () => false);

    public long Capacity => capacity;

    /// <summary>Items made so far: a measure of the memory that the compiled thing holds.</summary>
    public long Used { get; private set; }

    /// <exception cref="TooLargeException">The capacity would be passed.</exception>
    public void Allocate(long items)
    {
        Used += items;
        if (Used > capacity)
        {
            throw new TooLargeException(capacity);
        }

        Work(items);
    }

    /// <exception cref="OperationCanceledException">The caller wants to stop.</exception>
    public void Work(long steps)
    {
        untilPoll -= steps;
        if (untilPoll < 0)
        {
            untilPoll = PollInterval;
            if (shouldStop())
            {
                throw new OperationCanceledException();
            }
        }
    }
}

/// <summary>A compilation outgrew its <see cref="CompileBudget"/>.</summary>
internal sealed class TooLargeException(long capacity) : Exception($"More than {capacity} items are needed.");
