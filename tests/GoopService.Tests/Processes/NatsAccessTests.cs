using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace GoopService.Tests.Processes;

/// <summary>NATS servers that want credentials or TLS.</summary>
public sealed class NatsAccessTests : ServiceTest
{
    [SkippableTheory]
    [InlineData("--user=goop --pass=right-secret", "goop", "Password")]
    [InlineData("--auth=right-secret", "", "Token")]
    public async Task Credentials_AreSentAndNeverLogged(string options, string user, string setting)
    {
        string[] common = [await StartServerAsync(options.Split(' ')), $"Nats:User={user}"];

        var right = Host([.. common, $"Nats:{setting}=right-secret"]);
        var wrong = Host([.. common, $"Nats:{setting}=wrong-secret"]);

        await right.Client.ReadyAsync();
        Expect.TinySolved(1, await right.Client.RunAsync(Requests.Tiny()));
        (await wrong.Client.GetAsync("/readyz")).Expect(ServiceUnavailable);
        await Eventually.HoldsAsync(() => wrong.Log.Any(line => line.Contains("Authorization Violation")));
        Assert.All(right.Log.Concat(wrong.Log), line => Assert.DoesNotContain("secret", line));
    }

    [SkippableFact]
    public async Task Tls_ChecksBothSides()
    {
        var (certificate, key) = (Data["certificate.pem"], Data["key.pem"]);
        WriteSelfSigned(certificate, key);
        var server = await StartServerAsync(
            "--tlsverify", $"--tlscert={certificate}", $"--tlskey={key}", $"--tlscacert={certificate}");
        string[] identity = [server, $"Nats:CertificateFile={certificate}", $"Nats:KeyFile={key}"];

        var trusting = Start([.. identity, $"Nats:CaFile={certificate}"]);
        var doubting = Start(identity);

        await trusting.ReadyAsync();
        Expect.TinySolved(1, await trusting.RunAsync(Requests.Tiny()));
        (await doubting.GetAsync("/readyz")).Expect(ServiceUnavailable);
    }

    [SkippableFact]
    public async Task RequireTls_RefusesAPlainServer()
    {
        var client = Start(await StartServerAsync(), "Nats:RequireTls=true");

        Expect.Problem(ServiceUnavailable, await client.PostAsync("/v1/jobs", Requests.Tiny()));
    }

    private static void WriteSelfSigned(string certificatePath, string keyPath)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=test", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        File.WriteAllText(certificatePath, certificate.ExportCertificatePem());
        File.WriteAllText(keyPath, key.ExportPkcs8PrivateKeyPem());
    }

    /// <summary>Returns the setting that names it.</summary>
    private async Task<string> StartServerAsync(params string[] options)
    {
        Needs.Nats();
        var server = Own(new NatsServer(options));
        await server.StartAsync();
        return $"Nats:Url={server.Url}";
    }
}
