using System.Text.Json;
using Goop.Documents;
using Goop.Results;

namespace Goop.Tests.Documents;

public class GoopJsonTests
{
    private static readonly SolveResult Result = new()
    {
        Status = SolveStatus.LowPrecision,
        Message = "θ <= 1",
        Method = SolveMethod.Nested,
        Players =
        [
            new(
                "Car",
                new Dictionary<string, double[]> { ["Px"] = [0.1, double.PositiveInfinity] },
                new Dictionary<string, double[]>(),
                new Dictionary<string, double> { ["Q"] = double.NaN },
                [new("goal", 1, Gain: null, new(new Dictionary<string, double[]>(), [new("c", [2])], [], []))]),
        ],
    };

    [Fact]
    public void Fields_are_camel_case_names_are_untouched_and_what_is_not_finite_is_null()
    {
        var json = JsonSerializer.Serialize(Result, GoopJson.Options);
        Assert.StartsWith("""{"status":"lowPrecision","message":"θ <= 1","method":"nested",""", json);
        Assert.Contains("""{"Px":[0.1,null]}""", json);
        Assert.Contains("\"gain\":null", json);
        Assert.DoesNotContain("vector", json);
    }

    [Fact]
    public void A_result_reads_back()
    {
        var json = JsonSerializer.Serialize(Result with { Vector = [new(null, 1, "slacks", [3])] }, GoopJson.Options);
        var read = JsonSerializer.Deserialize<SolveResult>(json, GoopJson.Options)!;
        Assert.Equal(json, JsonSerializer.Serialize(read, GoopJson.Options));
        Assert.Equal(double.NaN, read.Players[0].Variables["Q"]);
        Assert.Null(read.Players[0].Preferences[0].Gain);
    }
}
