using System.Text;
using Goop.Documents;
using Goop.Experiments;
using Goop.Results;

namespace Goop.Tests.Experiments;

public class ResultCsvTests
{
    [Fact]
    public void Trajectories_have_a_row_for_each_player_and_step()
    {
        var game = GameReader.Parse(Scripted.Cart().Replace("\"dt\": 1", "\"dt\": 0.1"));
        var none = new Dictionary<string, double[]>();
        var planner = new PlayerResult("planner", none, none, new Dictionary<string, double> { ["step"] = 4 }, []);
        Assert.Equal(
            [
                "player,step,t,x,v,step_2",
                "cart,0,0,0,,",
                "cart,1,0.1,-1.5,-1.5,",
                "cart,2,0.2,-3,-1.5,",
                "planner,0,0,,,4",
            ],
            Lines(ResultCsv.Trajectories(game, [.. Scripted.Driving(game, speed: -1.5), planner])));
    }

    [Fact]
    public void A_study_has_a_row_for_each_instance_and_empty_cells_where_a_solve_failed()
    {
        var study = StudyTests.Read(""" "cases": [{ "limit": 1 }, { "limit": 2 }], "alphas": [0.5] """);
        var rows = new[] { SolveStatus.NotConverged, SolveStatus.Solved }.Select((status, index) => study.RunInstance(
            index,
            game => game.Options.Method is null
                ? Scripted.Answer(game, status)
                : Scripted.Answer(game, SolveStatus.Converged, speed: 3)));
        Assert.Equal(
            [
                "instance,limit,status,equilibria,cart.speed.value,cart.=1+1.value,alpha0.5.status,alpha0.5.distance,"
                + "alpha0.5.cart.speed.value,alpha0.5.cart.speed.gap,alpha0.5.cart.=1+1.value,alpha0.5.cart.=1+1.gap",
                "0,1,notConverged,0,,,converged,,3,,3,",
                "1,2,solved,1,1,1,converged,10,3,2,3,2",
            ],
            Lines(ResultCsv.Table(study.Summarize(rows))));
    }

    [Fact]
    public void Text_stays_text_and_numbers_stay_numbers() => Assert.Equal(
        ["'=1+1,\"a,\"\"b\"\"\",\"c;=2\"", "'-x,-1,"],
        Lines(CsvTable.Write(["=1+1", "a,\"b\"", "c;=2"], [["-x", -1.0, double.NaN]])));

    [Fact]
    public void A_byte_order_mark_is_there_only_where_a_spreadsheet_needs_it()
    {
        Assert.Equal("x\r\n"u8, CsvTable.Write(["x"], []));
        Assert.Equal("\uFEFFθ\r\n"u8, CsvTable.Write(["θ"], []));
    }

    private static string[] Lines(byte[] csv) => Encoding.UTF8.GetString(csv).Split("\r\n")[..^1];
}
