using Goop.Equations;

namespace Goop.Methods.Certificate;

/// <summary>The gains that the certificate counts as none.</summary>
internal static class Tolerances
{
    /// <summary>A gain below this, in the level's unit, is rounding and relaxation.</summary>
    public const double ScaledGain = 1e-4;

    /// <summary>Whatever the unit, no more than this (plus a tenth of it relative to the value) is let pass.</summary>
    private const double UserGain = 3e-4;

    public static double Gain(SolveRun run, Level level, double cost, double value)
    {
        var aboveFloor = double.IsFinite(run.Floor(level)) ? cost - run.Floor(level) : 0;
        return Math.Min(ScaledGain * (run.Units.Of(level) + aboveFloor), LargestGain(cost, value));
    }

    /// <summary>A large constant in a preference, which is in its value and not in its cost, excuses nothing.</summary>
    public static double LargestGain(double cost, double value) =>
        UserGain * (1 + (Math.Min(Math.Abs(value), Math.Abs(cost)) / 10));
}
