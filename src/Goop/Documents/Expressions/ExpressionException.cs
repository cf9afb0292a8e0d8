namespace Goop.Documents.Expressions;

/// <summary>A fault that ends the reading of one expression, at an offset in its text.</summary>
internal sealed class ExpressionException(int offset, string message) : Exception(message)
{
    public int Offset { get; } = offset;
}
