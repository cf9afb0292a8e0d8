namespace GoopService.Hosting;

/// <summary>The settings under <c>Goop:Limits:</c> that are not about a document's contents.</summary>
internal sealed class ServiceLimits
{
    public const string Section = "Goop:Limits";

    /// <summary>It holds both as sent and once inflated.</summary>
    public int BodyBytes { get; set; } = 8 * 1024 * 1024;

    public int QueuedJobs { get; set; } = 10_000;
}
