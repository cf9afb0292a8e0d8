using System.Collections;

namespace Goop.Experiments;

/// <summary>A series that begins at some step of a run, and holds its first number before and its last after.</summary>
internal sealed class SlidingSeries(IReadOnlyList<double> values, int firstStep, int count) : IReadOnlyList<double>
{
    public int Count => count;

    public double this[int index] => values[Math.Clamp(index - firstStep, 0, values.Count - 1)];

    public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, count).Select(step => this[step]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
