using Goop.Games;

namespace Goop.Documents.Expressions;

/// <summary>The functions that an expression may call, in any letter case.</summary>
internal static class Functions
{
    private static readonly Dictionary<string, SmoothFunction> Smooth =
        Enum.GetValues<SmoothFunction>().ToDictionary(function => function.ToString().ToLowerInvariant());

    private static readonly string[] Names = [.. Smooth.Keys, "abs", "max", "min"];

    public static bool Exists(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>A missing function is spelt out, because the nearest name is another function altogether.</summary>
    public static string Hint(string name) => name.ToLowerInvariant() switch
    {
        "ln" => " Did you mean 'log'?",
        "arctan" => " Did you mean 'atan'?",
        "pow" => " Write a power as a^b.",
        "log10" or "log2" => $" Write log(x)/log({name[3..]}).",
        "sinh" => " Write (exp(x) - exp(-x))/2.",
        "cosh" => " Write (exp(x) + exp(-x))/2.",
        "asin" or "arcsin" => " Write atan(x/sqrt(1 - x^2)).",
        "acos" or "arccos" => " Write pi/2 - atan(x/sqrt(1 - x^2)).",
        "atan2" or "arctan2" => " For atan2(y, x), write 2*atan(y/(sqrt(x^2 + y^2) + x)).",
        "hypot" or "norm" => " Write sqrt(x^2 + y^2).",
        "sign" or "sgn" => " A jump has no slope to follow. tanh(100*x) is a smooth stand-in.",
        "floor" or "ceil" or "round" => " Decisions are continuous: there are no whole numbers.",
        "sum" => " A preference is already summed over its steps, and a list adds up its items.",
        _ => Spelling.Hint(name, Names),
    };

    public static Formula Call(Token name, List<Formula> arguments) => (name.Text.ToLowerInvariant(), arguments) switch
    {
        ("max", [_, _, ..]) => new Formula.Extremum(IsMax: true, arguments),
        ("min", [_, _, ..]) => new Formula.Extremum(IsMax: false, arguments),
        ("max" or "min", _) =>
            throw new ExpressionException(name.Offset, $"'{name.Text}' takes two or more arguments."),
        ("abs", [var operand]) => Formulas.Abs(operand),
        (var function, [var operand]) => new Formula.Call(Smooth[function], operand),
        _ => throw new ExpressionException(
            name.Offset,
            $"'{name.Text}' takes one argument, not {arguments.Count}. Write a decimal comma as a point."),
    };
}
