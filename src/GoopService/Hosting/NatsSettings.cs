namespace GoopService.Hosting;

/// <summary>The configuration under <c>Goop:Nats:</c>. docs/cluster.md describes each setting.</summary>
internal sealed class NatsSettings
{
    /// <summary>One server, or several with commas between them.</summary>
    public string? Url { get; set; }

    /// <summary>Starts every stream, bucket and subject name, so that services can share the servers.</summary>
    public string Prefix { get; set; } = "goop";

    public int Replicas { get; set; } = 1;

    /// <summary>How long a silent worker keeps its job.</summary>
    public TimeSpan ClaimTimeout { get; set; } = TimeSpan.FromSeconds(15);

    public string? User { get; set; }

    public string? Password { get; set; }

    public string? Token { get; set; }

    public string? CredentialsFile { get; set; }

    public bool RequireTls { get; set; }

    public string? CaFile { get; set; }

    public string? CertificateFile { get; set; }

    public string? KeyFile { get; set; }

    internal bool IsUsed => !string.IsNullOrWhiteSpace(Url);
}
