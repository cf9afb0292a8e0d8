using System.Text;
using GoopService.Commands.Text;

namespace GoopService.Commands;

/// <summary>The streams of a command. Input and output are bytes, as documents and CSV files are.</summary>
internal sealed record Terminal(Stream Input, Stream Output, TextWriter Error, bool ShowsProgress)
{
    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
        {
            Console.OutputEncoding = Encoding.UTF8;
        }

        var isWatched = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new(Console.OpenStandardInput(), Console.OpenStandardOutput(), Console.Error, isWatched);
    }

    public void Print(params IEnumerable<string> lines) => Output.Write(Encoding.UTF8.GetBytes(Join(lines)));

    public void Complain(params IEnumerable<string> lines) => Error.Write(Join(lines));

    private static string Join(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => Format.Printable(line) + Environment.NewLine));
}
