using System.Net.Sockets;

namespace GoopService.Hosting;

/// <summary>A reason not to start that the operator can remove. It is printed without a stack trace.</summary>
internal sealed class StartupException(string message) : Exception(message)
{
    /// <summary>The others are how the framework refuses a settings file, an address or a certificate.</summary>
    public static bool IsForTheOperator(Exception error) => error is StartupException
        or IOException or InvalidDataException or FormatException or InvalidOperationException or SocketException;
}
