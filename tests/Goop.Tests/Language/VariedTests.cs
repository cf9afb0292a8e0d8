using System.Text;
using Goop.Experiments;
using Goop.Tests.Documents;
using Goop.Tests.Solving;

namespace Goop.Tests.Language;

public class VariedTests
{
    private const string Game = """
        game:
          horizon: 2
          dt: 1
          parameters: { want: [1, 2], n: 2, twice: 2*p.gain }
          data: { lift: [0, 0] }
          define: { miss: want - p.q }
          players:
            - name: p
              parameters: { gain: 1 }
              variables: ["x[n]"]
              dynamics: { states: [s], controls: [q], next: { s: s } }
              initialState: { s: twice }
              define: { start: final(s) }
              preferences: [{ minimize: [(q - gain*want)^2, sum((x - lift)^2)] }]

        """;

    [Fact]
    public void Cases_set_series_data_and_a_players_parameter_and_rows_report_what_follows()
    {
        var study = StudyReader.Parse(Game + "cases: [{ want: [3, 4], p.gain: 2 }, { lift: 5, 'want[2]': 7 }]");
        var rows = Enumerable.Range(0, 2).Select(index => study.RunInstance(index, Solves.Solver)).ToList();
        Solves.AssertNear([-3, -4], rows[0].Outputs!["miss"].Values, 1e-5);
        Assert.Equal(4, rows[0].Outputs!["p.start"].Values[0], 1e-5);
        Assert.Equal(5, rows[1].Variables!["p.x[2]"], 1e-5);
        Assert.Equal([1, 7, 1, 5, 5], rows[1].Values.Values);

        var header = Encoding.UTF8.GetString(ResultCsv.Table(study.Summarize(rows))).Split("\r\n")[0];
        Assert.StartsWith("instance,want[1],want[2],p.gain,lift[1],lift[2],status", header);
        Assert.EndsWith("p.x[1],p.x[2],miss[1],miss[2],p.start", header);
    }

    [Fact]
    public void Each_step_of_a_series_is_drawn_from_its_own_range()
    {
        var study = StudyReader.Parse(Game + "instances: 1\nvary: { want: [[0, 10], [1, 11]], lift: [2, 3] }");
        var values = study.RunInstance(0, Solves.Solver).Values;
        Assert.Equal([0, 10, 2, 2], values.Values.Select(Math.Floor));
        Assert.NotEqual(values["lift[1]"], values["lift[2]"]);
    }

    [Theory]
    [InlineData("n", "3", "gives a size")]
    [InlineData("twice", "3", "Vary those")]
    [InlineData("p.s", "3", "starts at an expression")]
    [InlineData("want", "[1, 2, 3]", "Give one number, or 2")]
    [InlineData("want[3]", "1", "Its last is 'want[2]'")]
    [InlineData("p.gain", "[1, 2]", "make it a list in the game")]
    public void What_cannot_be_set_is_refused(string name, string value, string words) => Sample.AssertOnlyFault(
        () => StudyReader.Parse(Game + $"cases: [{{ '{name}': {value} }}]"), $"cases[0].{name}", words);
}
