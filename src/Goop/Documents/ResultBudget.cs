using Goop.Documents.Json;

namespace Goop.Documents;

/// <summary>Bounds a result: a game and a count may each be within limits, and their product not.</summary>
internal static class ResultBudget
{
    private const int NumbersPerUnknown = 20;

    public static double Most(GameLimits limits) => (double)NumbersPerUnknown * limits.Unknowns;

    public static void Check(Node request, double numbers, GameLimits limits) => request.IsWithin(
        $"{NumbersPerUnknown} times {nameof(limits.Unknowns)}", Most(limits), numbers, "numbers in its result");
}
