using GoopService.Tests.Harness.Faults;
using Xunit.Abstractions;

namespace GoopService.Tests.Processes;

/// <summary>A short run of the fault test. <c>GoopService.Load</c> makes long ones.</summary>
public sealed class FaultTests(ITestOutputHelper output) : ServiceTest
{
    [SkippableTheory]
    [InlineData(0, 4)]
    [InlineData(3, 4)]
    public async Task EveryAcceptedJob_EndsOnce(int natsServers, int faults)
    {
        Needs.Linux();
        if (natsServers > 0)
        {
            Needs.Nats();
        }

        var report = await FaultRun.RunAsync(natsServers, faults, seed: 1, output.WriteLine);

        Assert.True(report.Violations.Count == 0, $"{report}");
        Assert.Contains("solved", report.Fates);
    }
}
