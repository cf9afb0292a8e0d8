using System.Text;
using Goop.Documents;

namespace Goop.Tests.Documents;

/// <summary>Files as people and their tools write them give the same game as the plain file.</summary>
public class InputFormTests
{
    private static readonly string Plain = GameDump.Of(GameReader.Parse(Sample.Road));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("windows-1252", false)]
    public void Any_common_encoding_is_read(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Sample.Road)];
        Assert.Equal(Plain, GameDump.Of(GameReader.Read(bytes)));
    }

    [Fact]
    public void Symbols_in_Windows_1252_are_read()
    {
        var typeset = Sample.RoadWith("ax^2 + 2*(py - lane)^2", "ax²\u00A0+\u00A02\u00A0×\u00A0(py – lane)²");
        var bytes = CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(typeset);
        Assert.Equal(Plain, GameDump.Of(GameReader.Read(bytes)));
    }

    [Fact]
    public void Another_code_page_or_damaged_UTF_8_is_refused_rather_than_garbled()
    {
        var cyrillic = CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("{\n\"name\": \"дорога\" }");
        var kana = CodePagesEncodingProvider.Instance.GetEncoding(932)!.GetBytes("{\n\"name\": \"ソナタ\" }");
        byte[] damaged = [.. "{\n\"name\": \""u8, 0xE9, .. " café\" }"u8];
        Assert.All([cyrillic, kana, damaged], bytes =>
        {
            var fault = Assert.Throws<MalformedJsonException>(() => GameReader.Read(bytes));
            Assert.Equal((2, 10), (fault.Line, fault.Column));
            Assert.Contains("Save it as UTF-8", fault.Message);
        });
    }

    [Theory]
    [InlineData("\n", "\r\n")]
    [InlineData("\n  ", "\n\u00A0\u00A0")]
    [InlineData("\"dt\": 0.5,", "/* a 5\" step */ \"dt\":\u00A00.5, // seconds")]
    [InlineData("[1, 2, 3] }", "[1, 2, 3,], }")]
    [InlineData("\"horizon\": 3", "\"$schema\": \"schema.json\", \"Horizon\": 3.0")]
    [InlineData("initialState", "initial_state")]
    [InlineData("timeLimit", "TIME_LIMIT")]
    [InlineData("\"vx\": 5", "\"VX\": 5")]
    [InlineData("doubleIntegrator", "double_integrator")]
    [InlineData("\"staged\"", "\"Staged\"")]
    [InlineData("\"final\"", "\"FINAL\"")]
    [InlineData("0.5", "\" 0.5 \"")]
    [InlineData("-1]", "\"−1\"]")]
    [InlineData("false", "\"False\"")]
    [InlineData("\"name\": \"car\",", "\"name\": \"car\", \"guess\": null, \"variables\": [],")]
    [InlineData("\"name\": \"goal\",", "\"name\": \"goal\", \"minimize\": [], \"maximize\": {},")]
    [InlineData("[\"pace\"]", "\"pace\"")]
    [InlineData("[2]", "2")]
    [InlineData("[\"-3 <= ax <= 3\"]", "\"-3 <= ax <= 3\"")]
    [InlineData(
        """[{ "satisfy": ["v == pace", "pace <= limit"] }]""", """{ "satisfy": ["v = pace", "pace < limit"] }""")]
    [InlineData("\"dt\": 0.5", "\"dt\": [0.5]")]
    [InlineData("\"limit\": 5.6", "\"limit\": [5.6]")]
    [InlineData("\"final\"", "[\"final\"]")]
    [InlineData("-3 <= ax <= 3", "−3\u00A0≤\u00A0ax ≤ 3")]
    [InlineData("ax^2 + 2*(py - lane)^2", "ax² + 2·(py − lane)²")]
    public void A_looser_form_gives_the_same_game(string plain, string loose) =>
        Assert.Equal(Plain, GameDump.Of(GameReader.Parse(Sample.RoadWith(plain, loose))));

    [Theory]
    [InlineData("véhicule")]
    [InlineData("θ₁")]
    [InlineData("車")]
    [InlineData("𝑥_2")]
    public void A_name_may_be_in_any_script(string name) =>
        Assert.Equal(name, GameReader.Parse(Sample.RoadWith("bike", name)).Players[1].Name);

    [Theory]
    [InlineData("", 1, 1, "empty")]
    [InlineData("{\n  \"dt\": 0,5\n}", 2, 11, "decimal comma")]
    [InlineData("{ \"é\": NaN }", 1, 8, "finite")]
    [InlineData("{ \"dt\": -Infinity }", 1, 10, "finite")]
    [InlineData("{ \"certify\": True }", 1, 14, "lower case")]
    [InlineData("{ 'dt': 1 }", 1, 3, "double quotes")]
    [InlineData("{ “dt”: 1 }", 1, 3, "double quotes")]
    [InlineData("{ \"players\": [", 1, 15, "ends too early")]
    [InlineData("{ \"a\": 1\r\n  \"b\": 2 }", 2, 3, "Expected either ','")]
    [InlineData("{} {}", 1, 4, "after a single JSON value")]
    [InlineData("{ \"name\": \"\\ud800\" }", 1, 11, "surrogate")]
    public void Text_that_is_not_JSON_gives_line_column_and_cause(string text, int line, int column, string cause)
    {
        var fault = Assert.Throws<MalformedJsonException>(() => GameReader.Parse(text));
        Assert.Contains(cause, fault.Message);
        Assert.DoesNotContain("BytePosition", fault.Message);
        Assert.Equal((line, column), (fault.Line, fault.Column));
    }

    [Theory]
    [InlineData("null")]
    [InlineData("[1, 2]")]
    [InlineData("\"game\"")]
    public void JSON_that_is_not_an_object_is_not_a_game(string text) =>
        Sample.AssertOnlyFault(() => GameReader.Parse(text), "$", "Expected a game");
}
