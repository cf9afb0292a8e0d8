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

    public NatsSettings Nats { get; } = new();

    internal TimeSpan SweepInterval => TimeSpan.FromSeconds(Math.Clamp(Retention.TotalSeconds / 10, 1, 600));
}
