using System.Runtime.InteropServices;

namespace Goop.Benchmarks.Peer;

/// <summary>The C interface of Ipopt 3.11. Its <c>Bool</c> is a 4-byte int, and it is not thread-safe.</summary>
internal static unsafe partial class IpoptLibrary
{
    public const int Succeeded = 0;
    public const int Acceptable = 1;

    private const string Name = "libipopt.so.1";

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int ObjectiveCallback(int n, double* x, int isNew, double* result, nint user);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int RowsCallback(int n, double* x, int isNew, int m, double* values, nint user);

    /// <summary>Is asked for the pattern when <paramref name="values"/> is null.</summary>
    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int JacobianCallback(
        int n, double* x, int isNew, int m, int count, int* rows, int* columns, double* values, nint user);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int HessianCallback(
        int n, double* x, int isNew, double objectiveFactor, int m, double* multipliers, int areNew,
        int count, int* rows, int* columns, double* values, nint user);

    [UnmanagedFunctionPointer(CallingConvention.Cdecl)]
    public delegate int IterationCallback(
        int mode, int iteration, double objective, double primalError, double dualError, double barrier,
        double stepNorm, double regularization, double dualLength, double primalLength, int trials, nint user);

    [LibraryImport(Name)]
    public static partial nint CreateIpoptProblem(
        int n, [In] double[] lower, [In] double[] upper, int m, [In] double[] rowLower, [In] double[] rowUpper,
        int jacobianCount, int hessianCount, int firstIndex, ObjectiveCallback objective, RowsCallback rows,
        ObjectiveCallback gradient, JacobianCallback jacobian, HessianCallback hessian);

    [LibraryImport(Name)]
    public static partial void FreeIpoptProblem(nint problem);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int AddIpoptStrOption(nint problem, string name, string value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int AddIpoptNumOption(nint problem, string name, double value);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int AddIpoptIntOption(nint problem, string name, int value);

    [LibraryImport(Name)]
    public static partial int SetIntermediateCallback(nint problem, IterationCallback callback);

    [LibraryImport(Name)]
    public static partial int IpoptSolve(
        nint problem, [In, Out] double[] x, double* rowValues, double* objective, [In, Out] double[] multipliers,
        [In, Out] double[] lowerMultipliers, [In, Out] double[] upperMultipliers, nint user);

    public static void SetOption(nint problem, string name, object value)
    {
        var isKnown = value switch
        {
            int whole => AddIpoptIntOption(problem, name, whole),
            double number => AddIpoptNumOption(problem, name, number),
            _ => AddIpoptStrOption(problem, name, (string)value),
        };
        if (isKnown == 0)
        {
            throw new ArgumentException($"Ipopt refused {name} = {value}.", nameof(value));
        }
    }
}
