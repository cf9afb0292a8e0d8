using static Goop.Documents.Expressions.TokenKind;

namespace Goop.Documents.Expressions;

/// <summary>Words a fault of syntax by what the user most likely meant.</summary>
internal static class SyntaxAdvice
{
    /// <summary>The message for an unexpected token at <paramref name="position"/>.</summary>
    public static string For(List<Token> tokens, int position, string expected)
    {
        var found = tokens[position];
        if (position == 0)
        {
            return found.Kind == End ? "The expression is empty." : Plain(found, expected);
        }

        var previous = tokens[position - 1];
        var next = tokens[Math.Min(position + 1, tokens.Count - 1)];
        var followsValue = previous.Kind is Number or Name or Close or Superscript;
        return found.Kind switch
        {
            Comma when previous.Kind == Number && next is { Kind: Number, FollowsSpace: false } =>
                $"{Spelling.Quote($"{previous.Text},{next.Text}")} looks like a decimal comma: write "
                + $"{Spelling.Quote($"{previous.Text}.{next.Text}")}, and no thousands mark.",
            Comma when followsValue => "Unexpected ','. Give several expressions or relations as a JSON list.",
            Name when followsValue && found.Text is "and" or "or" =>
                $"Unexpected '{found.Text}'. Give relations as a list; all of them must hold.",
            Name or Open when followsValue =>
                $"An operator is missing. To multiply, write {Spelling.Quote($"{previous.Text}*{found.Text}")}.",
            AtMost or AtLeast or Equal when followsValue =>
                $"'{found.Text}' makes a relation, and an expression is expected here. "
                + "A relation belongs in 'satisfy' or a constraint, outside any parentheses.",
            Times or Divide or Power when previous.Kind == Dot =>
                $"Every name is one number: write '{found.Text}' without the dot.",
            Close when followsValue => "This ')' has no '(' before it.",
            _ => Plain(found, expected),
        };
    }

    private static string Plain(Token found, string expected) => found.Kind == End
        ? $"Expected {expected}, but the text ends."
        : $"Expected {expected}, but found {Spelling.Quote(found.Text)}.";
}
