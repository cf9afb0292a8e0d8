using System.Buffers;
using System.Globalization;
using System.Text;

namespace Goop.Documents.Expressions;

/// <summary>Splits an expression into tokens, taking the symbols of a typeset paper for their plain forms.</summary>
internal static class Lexer
{
    private const string Raised = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string Lowered = "0123456789-";

    private static readonly SearchValues<char> RaisedSymbols = SearchValues.Create(Raised);

    /// <summary>The tokens, the last of which is <see cref="TokenKind.End"/>.</summary>
    public static List<Token> Split(string text)
    {
        var tokens = new List<Token>();
        var position = 0;
        while (tokens is not [.., { Kind: TokenKind.End }])
        {
            var start = position;
            while (position < text.Length && IsSpace(text[position]))
            {
                position++;
            }

            var (kind, spelling, length) = Next(text.AsSpan(position), position);
            tokens.Add(new(kind, spelling, position, FollowsSpace: position > start));
            position += length;
        }

        return tokens;
    }

    /// <summary>Whether an expression would read the text as one name.</summary>
    public static bool IsName(string text) => text.Length > 0 && NameLength(text) == text.Length;

    private static bool IsSpace(char symbol) =>
        char.IsWhiteSpace(symbol) || char.GetUnicodeCategory(symbol) == UnicodeCategory.Format;

    private static (TokenKind Kind, string Text, int Length) Next(ReadOnlySpan<char> rest, int offset) => rest switch
    {
        [] => (TokenKind.End, "", 0),
        [>= '0' and <= '9', ..] or ['.', >= '0' and <= '9', ..] => Number(rest),
        ['*', '*', ..] => (TokenKind.Power, "**", 2),
        ['^' or 'ˆ', ..] => (TokenKind.Power, "^", 1),
        ['+', ..] => (TokenKind.Plus, "+", 1),
        ['-' or '−' or '–' or '‐' or '‑', ..] => (TokenKind.Minus, "-", 1),
        ['*' or '×' or '·' or '⋅' or '∙' or '∗', ..] => (TokenKind.Times, "*", 1),
        ['/' or '÷' or '∕', ..] => (TokenKind.Divide, "/", 1),
        ['(', ..] => (TokenKind.Open, "(", 1),
        [')', ..] => (TokenKind.Close, ")", 1),
        [',', ..] => (TokenKind.Comma, ",", 1),
        ['.', ..] => (TokenKind.Dot, ".", 1),
        ['<', '=', ..] => (TokenKind.AtMost, "<=", 2),
        ['>', '=', ..] => (TokenKind.AtLeast, ">=", 2),
        ['=', '=', ..] => (TokenKind.Equal, "==", 2),
        ['=', '<' or '>', ..] => throw new ExpressionException(offset, $"Write '{rest[1]}=', not '={rest[1]}'."),
        ['!' or '~', '=', ..] or ['<', '>', ..] or ['≠', ..] =>
            throw new ExpressionException(offset, "'Not equal' cannot be required. Use <=, >= or ==."),
        ['<' or '≤' or '⩽' or '≦', ..] => (TokenKind.AtMost, "<=", 1),
        ['>' or '≥' or '⩾' or '≧', ..] => (TokenKind.AtLeast, ">=", 1),
        ['=', ..] => (TokenKind.Equal, "==", 1),
        _ when Raised.Contains(rest[0]) => Superscript(rest),
        _ when NameLength(rest) is > 0 and var length => (TokenKind.Name, rest[..length].ToString(), length),
        _ => throw new ExpressionException(offset, Unexpected(rest)),
    };

    private static (TokenKind, string, int) Number(ReadOnlySpan<char> rest)
    {
        var length = SkipDigits(rest, 0);
        if (rest[length..] is ['.', ..])
        {
            length = SkipDigits(rest, length + 1);
        }

        length = rest[length..] switch
        {
            ['e' or 'E', >= '0' and <= '9', ..] => SkipDigits(rest, length + 1),
            ['e' or 'E', '+' or '-' or '−', >= '0' and <= '9', ..] => SkipDigits(rest, length + 2),
            _ => length,
        };
        return (TokenKind.Number, rest[..length].ToString().Replace('−', '-'), length);
    }

    private static int SkipDigits(ReadOnlySpan<char> text, int start) =>
        text[start..].IndexOfAnyExceptInRange('0', '9') is >= 0 and var digits ? start + digits : text.Length;

    private static (TokenKind, string, int) Superscript(ReadOnlySpan<char> rest)
    {
        var length = rest.IndexOfAnyExcept(RaisedSymbols) is >= 0 and var end ? end : rest.Length;
        var digits = rest[..length].ToString().Select(symbol => Lowered[Raised.IndexOf(symbol)]);
        return (TokenKind.Superscript, "^" + string.Concat(digits), length);
    }

    private static int NameLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        foreach (var rune in text.EnumerateRunes())
        {
            var starts = (Rune.IsLetter(rune) && rune.Value != 'ˆ') || rune.Value == '_';
            var continues = Rune.IsDigit(rune)
                || rune.Value is >= '₀' and <= '₉'
                || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark
                    or UnicodeCategory.SpacingCombiningMark;
            if (!starts && !(continues && length > 0))
            {
                break;
            }

            length += rune.Utf16SequenceLength;
        }

        return length;
    }

    private static string Unexpected(ReadOnlySpan<char> rest)
    {
        Rune.DecodeFromUtf16(rest, out var rune, out _);
        var advice = rest[0] switch
        {
            '|' => " Write |x| as abs(x).",
            '√' => " Write sqrt(x).",
            '[' or ']' or '{' or '}' => " Group with round brackets, and choose steps with 'at'.",
            '&' or ';' => " Give several relations as a list.",
            '∞' => " Every number must be finite: leave out a bound that is not needed.",
            '?' or '\uFFFD' => " A symbol may have been lost in saving: save the file as UTF-8.",
            _ => "",
        };
        return $"Unexpected character '{rune}' (U+{rune.Value:X4}).{advice}";
    }
}
