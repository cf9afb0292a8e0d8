namespace Goop.Documents.Expressions;

/// <summary>A fault that ends the reading of one expression, at an offset in its text.</summary>
internal sealed class ExpressionException(int offset, string message) : Exception(message)
{
    public int Offset { get; } = offset;

    /// <summary>Whether a limit of the whole document is passed, so that reading on would be of no use.</summary>
    public bool EndsReading { get; init; }

    /// <summary>Whether its cause has been reported already, so that nothing more should be said.</summary>
    public bool IsSilent { get; private init; }

    public static ExpressionException AlreadyReported() => new(0, "") { IsSilent = true };
}
