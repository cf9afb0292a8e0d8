using System.Text;
using System.Text.Json;
using Goop.Documents;
using Goop.Equations;
using Goop.Numerics;
using Goop.Results;
using Goop.Search;
using Goop.Tests.Documents;

namespace Goop.Tests.Language;

/// <summary>Whatever is written, it is refused with a fault, or else it compiles and can be reported on.</summary>
public class LanguageFuzzTests
{
    private const string Template = """
        horizon: 3
        dt: 0.5
        betweenSteps: true
        minDistance: 1
        parameters: { n: 2, load: [1, 2, 3], k: PARAMETER }
        data: { a: [2, 1], m: [[1, 2], [3, 4]] }
        tables: { f: { x: [0, 1, 2], y: [1, 3, 2] } }
        shapes: { box: { box: [0, 0, 1, 2] }, road: { path: [[0, 0], [4, 1], [5, 5], [0, 0]] } }
        players:
          - name: p
            variables: ["x[n]", T]
            controls: [u]
            define: { d: DEFINITION }
            dynamics: { states: [px, py], derivatives: { px: u, py: RULE }, substeps: 9 }
            initialState: { px: START, py: 0 }
            constraints: [RELATION]
            preferences: [{ minimize: COST }]
          - { name: o, like: p, dynamics: { integrator: radau, substeps: 1 } }
        """;

    private static readonly string[] Places = ["PARAMETER", "DEFINITION", "RULE", "START", "COST", "RELATION"];

    private static readonly string[] Leaves =
    [
        "u", "px", "py", "T", "x", "x[1]", "o.px", "o.u", "d", "o.d", "k", "n", "load", "a", "m", "j", "t", "dt",
        "clock", "horizon", "0", "1", "2", "0.5", "1e308", "box", "distance(box)", "distance(o)", "along(road)",
        "across(road)",
    ];

    private static readonly string[] Shapes =
    [
        "({0} + {1})", "({0} - {1})", "{0}*{1}", "{0}/{1}", "{0}^{1}", "-{0}", "abs({0})", "pos({0})", "min({0}, {1})",
        "prev({0})", "total({0})", "final({0})", "sum({0})", "norm({0}, {1})", "f({0})", "atan2({0}, {1})", "asin({0})",
        "x[{0}]", "m[{0}, {1}]", "px[{0}]", "load[{0}]", "sum({0} for j in 1..{1})", "max({0} for j in a if j < {1})",
        "sum(j.u*{0} for j in others)", "distance(box, {0}, {1})", "along(road, {0}, {1})", "distance(road, {0}, 1)",
    ];

    private static readonly string[] Scraps =
        ["[", "]", "..", " for ", " in ", " if ", ",", "(", ")", ".", "!=", "<=", "{", ": ", "\n", "\t", "&", "*"];

    private readonly Random random = new(9);
    private int accepted;

    [Fact]
    public void Random_formulas_in_every_place()
    {
        const int Trials = 400;
        for (var trial = 0; trial < Trials; trial++)
        {
            var chosen = random.GetItems(Places, 2);
            Attempt(Places.Aggregate(Template, (game, place) => game.Replace(place, JsonSerializer.Serialize(
                (chosen.Contains(place) ? Damaged(Formula(depth: 3), trial % 5 == 0) : "1")
                + (place == "RELATION" ? random.GetItems([" >= 0.5", " <= u", " == u for j in 1..n"], 1)[0] : "")))));
        }

        Assert.InRange(accepted, Trials / 20, Trials - (Trials / 20));
    }

    [Fact]
    public void Damaged_examples_and_YAML()
    {
        const int Trials = 400;
        string[] documents = [YamlTests.Road, .. ((string[])["race", "rocket", "warehouse"]).Select(Sample.Example)];
        for (var trial = 0; trial < Trials; trial++)
        {
            Attempt(Damaged(documents[Math.Max(0, (trial % 6) - 2)], isDamaged: true), compiles: trial % 10 == 0);
        }

        Assert.InRange(accepted, Trials / 30, Trials - (Trials / 30));
    }

    private string Formula(int depth) => depth == 0 || random.Next(3) == 0
        ? random.GetItems(Leaves, 1)[0]
        : random.GetItems(Shapes, 1)[0].Replace("{0}", Formula(depth - 1)).Replace("{1}", Formula(depth / 2));

    private string Damaged(string text, bool isDamaged)
    {
        var position = random.Next(text.Length);
        return !isDamaged ? text : new StringBuilder(text)
            .Remove(position, Math.Min(random.Next(3), text.Length - position))
            .Insert(position, string.Concat(random.GetItems(Scraps, random.Next(2))))
            .ToString();
    }

    private void Attempt(string document, bool compiles = true)
    {
        var fault = Record.Exception(() =>
        {
            var game = GameReader.Parse(document);
            if (compiles)
            {
                var signature = new GameSignature(game);
                var compiled = new CompiledGame(ModelBuilder.Build(game, signature, CompileBudget.Unlimited));
                var point = UserGuess.Point(game, signature, compiled);
                compiled.Tighten(point);
                OutputReport.OfGame(game, compiled.Model, point);
                _ = ModelWarnings.Of(game, compiled.Model, point, isAnswer: accepted % 10 == 0).ToList();
            }
        });
        accepted += fault is null ? 1 : 0;
        Assert.True(
            fault is null or MalformedJsonException or InvalidDocumentException { Errors.Count: > 0 },
            $"{document}\n{fault}");
    }
}
