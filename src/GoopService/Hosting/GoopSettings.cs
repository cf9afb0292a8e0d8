namespace GoopService.Hosting;

/// <summary>The configuration under <c>Goop:</c>. docs/operations.md describes each setting.</summary>
internal sealed class GoopSettings
{
    public const string Section = "Goop";

    public string DataDirectory { get; set; } = Path.Combine(
        Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "goop");

    public int Workers { get; set; } = Environment.ProcessorCount;

    public bool WarmUp { get; set; } = true;

    public TimeSpan Retention { get; set; } = TimeSpan.FromDays(7);

    /// <summary>Name to key. Jobs belong to the name, so a key can be replaced without losing them.</summary>
    public Dictionary<string, string> ApiKeys { get; } = [];

    public List<string> AllowedOrigins { get; } = [];

    public string PathBase { get; set; } = "";

    public NatsSettings Nats { get; } = new();

    /// <summary>The names that own jobs. Without keys there is one, which is empty.</summary>
    internal IReadOnlyCollection<string> Owners => [.. ApiKeys.Keys.Select(OwnerOf).DefaultIfEmpty("")];

    /// <summary>In a cluster a sweep also replaces lost tickets, which cannot wait as long.</summary>
    internal TimeSpan SweepInterval => TimeSpan.FromSeconds(Math.Clamp(
        Retention.TotalSeconds / 10, 1, Nats.IsUsed ? Math.Min(2 * Nats.ClaimTimeout.TotalSeconds, 600) : 600));

    /// <summary>By then every job that had ended has expired, and no more room will come.</summary>
    internal TimeSpan LongestWaitForRoom => Retention + 2 * SweepInterval + TimeSpan.FromSeconds(30);

    /// <summary>Configuration ignores case, so a key's name must own the same jobs however it is spelt.</summary>
    internal static string OwnerOf(string keyName) => keyName.ToLowerInvariant();
}
