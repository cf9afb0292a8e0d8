namespace Goop.Experiments;

internal static class Seeds
{
    /// <summary>The SplitMix64 finalizer, so that neighbouring seeds share no instances and no steps.</summary>
    public static int Mix(int seed, int index)
    {
        var bits = (((ulong)(uint)seed << 32) | (uint)index) + 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (int)(bits ^ (bits >> 31));
    }
}
