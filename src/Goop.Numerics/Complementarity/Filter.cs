namespace Goop.Numerics.Complementarity;

/// <summary>The two things that a step should lower.</summary>
/// <param name="Violation">The sum of the rows' scaled errors.</param>
/// <param name="Cost">The barrier cost.</param>
internal readonly record struct Merit(double Violation, double Cost);

/// <summary>
/// The filter of Wächter and Biegler's line search: a trial point must beat each earlier point in violation or in
/// cost, and where it is nearly feasible and promises descent, it must deliver that descent.
/// </summary>
internal sealed class Filter
{
    private const double Margin = 1e-5;
    private const double Armijo = 1e-6;

    private readonly Merit[] entries = new Merit[32];
    private int count;
    private double smallViolation;
    private double largestViolation;

    public void Reset(double violation)
    {
        count = 0;
        smallViolation = 1e-4 * Math.Max(1, violation);
        largestViolation = 1e3 * Math.Max(1, violation);
    }

    public void Clear() => count = 0;

    /// <param name="promised">The change in cost that the step's slope predicts.</param>
    /// <param name="noise">A change in cost that rounding explains.</param>
    public bool TryAccept(Merit current, Merit trial, double promised, double noise)
    {
        if (!(trial.Violation <= largestViolation) || !double.IsFinite(trial.Cost))
        {
            return false;
        }

        foreach (var entry in entries.AsSpan(0, Math.Min(count, entries.Length)))
        {
            if (!Beats(trial, entry, noise))
            {
                return false;
            }
        }

        var delivers = trial.Cost <= current.Cost + (Armijo * promised) + noise;
        if (promised < 0 && Math.Pow(-promised, 2.3) > Math.Pow(current.Violation, 1.1))
        {
            if (delivers || current.Violation <= smallViolation)
            {
                return delivers;
            }
        }

        if (!Beats(trial, current, noise))
        {
            return false;
        }

        entries[count++ % entries.Length] = current;
        return true;
    }

    /// <summary>Whether a violation is too small to be worth a shorter step, where no cost is at stake.</summary>
    public bool IsModest(double violation) => violation <= 100 * smallViolation;

    private static bool Beats(Merit trial, Merit entry, double noise) =>
        trial.Violation <= (1 - Margin) * entry.Violation
        || trial.Cost <= entry.Cost - (Margin * entry.Violation) + noise;
}
