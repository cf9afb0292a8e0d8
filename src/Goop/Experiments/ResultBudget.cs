using Goop.Documents;
using Goop.Documents.Json;

namespace Goop.Experiments;

/// <summary>Bounds a result: a game and a count may each be within limits, and their product not.</summary>
internal static class ResultBudget
{
    private const int NumbersPerUnknown = 20;

    public static void Check(Node request, double numbers, GameLimits limits) => request.IsWithin(
        $"{NumbersPerUnknown} times {nameof(limits.Unknowns)}",
        (double)NumbersPerUnknown * limits.Unknowns,
        numbers,
        "numbers in its result");
}
