using System.Text;
using System.Text.Json.Nodes;
using Goop.Documents;
using Goop.Experiments;

namespace Goop.Tests.Documents;

/// <summary>Whatever the input, a reader gives a result or one of its two exceptions.</summary>
public class FuzzTests
{
    private const int Trials = 1_000;

    private static readonly string[] Pieces =
    [
        "x", "y", "up", "a", "t", "0", "1", "2.5", "1e", "1e308", ".", ",", " ", "+", "-", "*", "/", "^", "**", "(",
        ")", ")", "<=", ">", "==", "=", "max(", "min(", "abs(", "log(", "²", "⁻", "−", "≤", "\u0301", "😀", "\0", "_",
    ];

    private static readonly string[] Values =
    [
        "null", "true", "0", "-1", "1", "3", "1e300", "2147483648", "0.5", "\"\"", "\"px\"", "\"final\"", "\"car\"",
        "\"px >= t\"", "[]", "{}", "[[]]", "[{}]", "[null]", "[[1, 2]]", "[1, 2, 3]", "[\"a\", \"a\"]", "{\"\": 1}",
        "{\"name\": \"x\"}", "{\"states\": \"s\"}", "{\"controls\": \"u\"}", "{\"model\": {}}", "{\"term\": 1}",
    ];

    private static readonly byte[] Bytes = [0, 0xFF, 0xFE, 0xA0, .. "\n\r\\\"/*,1{]"u8];

    private readonly Random random = new(5);
    private int accepted;

    [Fact]
    public void Random_expressions()
    {
        for (var trial = 0; trial < 9 * Trials; trial++)
        {
            var text = string.Concat(random.GetItems(Pieces, random.Next(1, 9)));
            Attempt(text, () => GameReader.Parse(Sample.Static(trial % 3 == 0 ? "satisfy" : "minimize", text)));
        }

        Assert.InRange(accepted, 100, 9 * Trials - 100);
    }

    [Fact]
    public void Damaged_bytes()
    {
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = Encoding.UTF8.GetBytes(Sample.Road).ToList();
            var position = random.Next(trial % 10 == 0 ? 4 : bytes.Count);
            bytes.RemoveRange(position, Math.Min(random.Next(3), bytes.Count - position));
            bytes.InsertRange(position, random.GetItems(Bytes, random.Next(3)));
            var damaged = bytes.Take(trial % 7 == 0 ? position + 2 : bytes.Count).ToArray();
            Attempt(Convert.ToHexString(damaged), () => GameReader.Read(damaged));
        }

        Assert.InRange(accepted, Trials / 30, Trials - (Trials / 30));
    }

    [Theory]
    [InlineData("\"steps\": 4")]
    [InlineData("\"instances\": 2, \"vary\": { \"limit\": [1, 2], \"car.px\": [0, 1] }, \"alphas\": [1, 2]")]
    [InlineData("\"cases\": [{ \"limit\": 1 }, { \"car.px\": 2 }]")]
    public void Values_of_the_wrong_kind(string fields)
    {
        for (var trial = 0; trial < Trials; trial++)
        {
            var text = Sample.Edited($$"""{ "game": {{Sample.Road}}, {{fields}} }""", ReplaceSomeValue);
            Attempt(text, () => fields.Contains("steps") ? SimulationReader.Parse(text) : StudyReader.Parse(text));
        }

        Assert.InRange(accepted, Trials / 30, Trials - (Trials / 30));
    }

    private static IEnumerable<JsonNode> Within(JsonNode node)
    {
        var children = node is JsonObject entries ? entries.Select(entry => entry.Value) : node as JsonArray ?? [];
        return children.OfType<JsonNode>().SelectMany(child => Within(child).Prepend(child));
    }

    private void ReplaceSomeValue(JsonNode root)
    {
        for (var edits = random.Next(1, 3); edits > 0; edits--)
        {
            var nodes = Within(root).ToList();
            nodes[random.Next(nodes.Count)].ReplaceWith(JsonNode.Parse(Values[random.Next(Values.Length)]));
        }
    }

    private void Attempt(string input, Func<object> read)
    {
        var fault = Record.Exception(read);
        accepted += fault is null ? 1 : 0;
        Assert.True(
            fault is null or MalformedJsonException or InvalidDocumentException { Errors.Count: > 0 },
            $"{input}\n{fault}");
    }
}
