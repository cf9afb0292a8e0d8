using System.Text.Json.Nodes;
using Goop.Documents;
using Goop.Games;

namespace Goop.Tests.Documents;

public class GameReaderTests
{
    private const string Pendulum = """
        { "horizon": 2, "dt": 0.1, "players": [{
            "name": "p",
            "dynamics": { "states": ["θ", "ω"], "controls": ["u"], "derivatives": { "ω": "u - sin(θ)", "θ": "ω" } },
            "initialState": { "ω": 2, "θ": 1 },
            "preferences": [{ "maximize": ["-u^2", { "term": "θ", "at": "final" }, 7] }] }] }
        """;

    private readonly Game road = GameReader.Parse(Sample.Road);

    [Fact]
    public void A_chain_is_two_constraints_named_by_their_text() =>
        Assert.Equal(["-3 <= ax", "ax <= 3"], road.Players[0].Constraints.Select(constraint => constraint.Name));

    [Fact]
    public void A_named_constraint_keeps_its_relations_apart()
    {
        var game = GameReader.Parse(Sample.RoadWith("\"-3 <= ax <= 3\"", """
            { "name": "box", "require": "0 <= px <= 9" }, { "name": "stop", "require": "vx == 0", "at": "final" }
            """));
        var constraints = game.Players[0].Constraints;
        Assert.Equal(["box: 0 <= px", "box: px <= 9", "stop"], constraints.Select(constraint => constraint.Name));
        Assert.Equal([false, false, true], constraints.Select(constraint => constraint.IsEquality));
        Assert.Equal([3], constraints[2].Term.Steps);
    }

    [Fact]
    public void An_unnamed_preference_is_named_by_its_rank() =>
        Assert.Equal(["goal", "preference 2"], road.Players[0].Preferences.Select(preference => preference.Name));

    [Fact]
    public void A_relation_that_cannot_change_over_time_is_evaluated_once() =>
        Assert.Equal([[1, 2, 3], [0]], road.Players[1].Preferences[0].Terms.Select(term => term.Steps.ToArray()));

    [Fact]
    public void MinDistance_follows_the_shared_constraints_as_a_squared_clearance()
    {
        var apart = road.SharedConstraints[1];
        var at3And4 = new Evaluation(decision => decision.Player * (3 + decision.Index));
        Assert.Equal("minDistance car bike", apart.Name);
        Assert.Equal(25 - 4, at3And4.Of(apart.Term.Formula));
    }

    [Theory]
    [InlineData("singleIntegrator", false, new[] { 1 + 0.5 * 10, 2 + 0.5 * 20 })]
    [InlineData("doubleIntegrator", false, new[] { 1 + 0.5 * 3 + 1.25, 2 + 0.5 * 4 + 2.5, 3 + 5, 4 + 10 })]
    [InlineData("unicycle", true, new[] { -1.960930863, -2.270407486, 10, 20 })]
    [InlineData("bicycle", true, new[] { -1.960930863, -2.270407486, 10, 2.485734382 })]
    public void A_built_in_model_has_its_rules(string model, bool isContinuous, double[] expected)
    {
        var dynamics = Goop.Documents.Sections.BuiltInDynamics.Create(model, player: 0, wheelbase: 2.7);
        var point = new Evaluation(decision => (decision.Index + 1) * (decision.Kind == DecisionKind.State ? 1 : 10))
        {
            TimeStep = 0.5,
        };
        Assert.Equal(isContinuous, dynamics.IsContinuous);
        Assert.Equal(expected, dynamics.Rules.Select(point.Of), (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void A_custom_model_orders_its_rules_and_initial_state_by_its_states()
    {
        var player = GameReader.Parse(Pendulum).Players[0];
        Assert.Equal([1.0, 2.0], player.InitialState);
        Assert.Equal(new Formula.Decision(0, DecisionKind.State, 1), player.Dynamics.Rules[0]);
        Assert.Equal([[1, 2], [2], [0]], player.Preferences[0].Terms.Select(term => term.Steps.ToArray()));
        Assert.True(player.Preferences[0].IsMaximized);
    }

    [Theory]
    [InlineData("\"θ\": \"ω\"", "\"θ\": \"q.ω\"", "players[0].dynamics.derivatives.θ", "Unknown player")]
    [InlineData(", \"θ\": \"ω\"", "", "players[0].dynamics.derivatives", "Missing: θ")]
    [InlineData("[\"u\"]", "[\"u\", \"ω\"]", "players[0].dynamics", "'ω' is declared twice")]
    [InlineData("[\"u\"]", "[\"u\"], \"next\": { \"θ\": 1 }", "players[0].dynamics", "exactly one of")]
    public void A_wrong_custom_model_is_refused(string plain, string wrong, string path, string cause) =>
        Sample.AssertOnlyFault(() => GameReader.Parse(Pendulum.Replace(plain, wrong)), path, cause);

    [Theory]
    [InlineData("\"minDistance\"", "\"minDistence\"", "minDistence", "Did you mean 'minDistance'?")]
    [InlineData("\"dt\": 0.5,", "", "dt", "missing")]
    [InlineData("\"dt\": 0.5", "\"dt\": 0", "dt", "above 0")]
    [InlineData("\"dt\": 0.5", "\"dt\": \"0,5\"", "dt", "decimal comma")]
    [InlineData("\"dt\": 0.5", "\"dt\": \"NaN\"", "dt", "finite")]
    [InlineData("\"dt\": 0.5", "\"dt\": 1e999", "dt", "finite")]
    [InlineData("\"dt\": 0.5", "\"dt\": 0.5, \"dt\": 1", "dt", "repeated")]
    [InlineData("\"dt\": 0.5", "\"dt\": 0.5, \"DT\": 1", "DT", "repeated")]
    [InlineData("\"horizon\": 3", "\"horizon\": 2.5", "horizon", "whole number")]
    [InlineData("[1, 2, 3]", "[1, 2]", "parameters.lane", "has 2 numbers")]
    [InlineData("[1, 2, 3]", "[1, 2, 3, 4]", "parameters.lane", "has 4 numbers")]
    [InlineData("[1, 2, 3]", "[1, null, 3]", "parameters.lane[1]", "found null")]
    [InlineData("\"limit\": 5.6", "\"limit\": 5.6, \"vx\": 1", "players[0].dynamics", "both a parameter and a state")]
    [InlineData("\"limit\": 5.6", "\"limit\": 5.6, \"top speed\": 1", "parameters.top speed", "cannot be a name")]
    [InlineData("\"doubleIntegrator\"", "\"doubleIntegrater\"", "players[0].dynamics", "'doubleIntegrator'?")]
    [InlineData("\"bicycle\"", "\"unicycle\"", "players[1].dynamics.wheelbase", "Only the bicycle")]
    [InlineData(", \"vy\": 0", "", "players[0].initialState", "Missing: vy")]
    [InlineData("\"vy\": 0", "\"vy\": 0, \"vz\": 0", "players[0].initialState.vz", "not a state")]
    [InlineData("\"pace\": 4", "\"pz\": 4", "players[1].guess.pz", "not a decision")]
    [InlineData("[1, 0, -1]", "[1, 0]", "players[1].guess.a", "has 2 numbers")]
    [InlineData("[2]", "[0]", "players[0].preferences[1].at[0]", "from 1 to 3")]
    [InlineData("[2]", "[2, 2]", "players[0].preferences[1].at[1]", "repeated")]
    [InlineData("[2]", "[]", "players[0].preferences[1].at", "no step")]
    [InlineData("\"final\"", "\"last\"", "players[0].preferences[0].at", "all, final")]
    [InlineData("\"at\": [2]", "\"maximize\": \"px\"", "players[0].preferences[1]", "minimize and maximize")]
    [InlineData("car.px +", "px +", "sharedConstraints[0]", "as in 'car.px'")]
    [InlineData("\"staged\"", "\"stagged\"", "solver.method", "Did you mean 'staged'?")]
    [InlineData("\"timeLimit\": 5", "\"kappa\": 1", "solver.kappa", "below 1")]
    [InlineData("\"timeLimit\": 5", "\"warmStart\": { \"shift\": 1 }", "solver.warmStart.job", "missing")]
    public void One_mistake_gives_one_fault_with_its_path(string plain, string wrong, string path, string cause) =>
        Sample.AssertOnlyFault(() => GameReader.Parse(Sample.RoadWith(plain, wrong)), path, cause);

    [Fact]
    public void Every_fault_is_reported_at_once()
    {
        var document = Sample.Edited(Sample.Road, game =>
        {
            game["dt"] = "soon";
            game["players"]![0]!["constraints"]![0] = "2ax <= 3";
            game["players"]![1]!["preferences"] = new JsonArray();
            game["solver"]!["starts"] = 0;
        });
        Assert.Equal(
            ["dt", "players[0].constraints[0]", "players[1].preferences", "solver.starts"],
            Sample.Faults(document).Keys);
    }

    [Fact]
    public void Two_players_cannot_share_a_name() => Assert.Contains(
        "already named 'car'", Sample.Faults(Sample.RoadWith("\"bike\"", "\"car\""))["players[1].name"][0]);

    [Fact]
    public void MinDistance_that_would_keep_nobody_apart_is_refused()
    {
        var document = Sample.Edited(Pendulum, game =>
        {
            game["minDistance"] = 1;
            game["players"]!.AsArray().Add(game["players"]![0]!.DeepClone());
            game["players"]![1]!["name"] = "q";
        });
        Sample.AssertOnlyFault(() => GameReader.Parse(document), "minDistance", "nobody apart");
    }

    [Fact]
    public void Every_option_is_read()
    {
        var document = Sample.Edited(Sample.Road, game => game["solver"] = JsonNode.Parse("""
            { "method": "nested", "sigma0": 2, "kappa": 0.5, "gamma": 1e-3, "epsilon": 1e-4, "alpha": 3, "starts": 4,
              "seed": -5, "certify": false, "timeLimit": 6, "maxIterations": 7, "warmStart": { "job": "j", "shift": 1 },
              "detail": "full" }
            """));
        var expected = new SolverOptions
        {
            Method = SolveMethod.Nested,
            Sigma0 = 2,
            Kappa = 0.5,
            Gamma = 1e-3,
            Epsilon = 1e-4,
            Alpha = 3,
            Starts = 4,
            Seed = -5,
            Certify = false,
            TimeLimit = 6,
            MaxIterations = 7,
            WarmStart = new("j", 1),
            Detail = ResultDetail.Full,
        };
        Assert.Equal(expected, GameReader.Parse(document).Options);
    }
}
