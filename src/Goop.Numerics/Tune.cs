namespace Goop.Numerics;

internal static class Tune
{
    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;

    public static readonly double Trace = Get("trace", 0);
    public static readonly double Refine = Get("refine", 1e-6);
    public static readonly double Tau = Get("tau", 0.9999);
    public static readonly double Short = Get("short", 1e-3);
    public static readonly double Drop = Get("drop", 0.01);
    public static readonly double Y0 = Get("y0", 3);
    public static readonly double Corr = Get("corr", 0);
    public static readonly double CorrN = Get("corrn", 1);
    public static readonly double Fast = Get("fast", 1e-4);
    public static long Solves;
    public static readonly double Push = Get("push", 1);
}
