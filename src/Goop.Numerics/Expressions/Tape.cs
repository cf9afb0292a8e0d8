using System.Buffers;
using System.Numerics;

namespace Goop.Numerics.Expressions;

/// <summary>
/// Expressions compiled to flat instructions over an array of registers, the variables first. Instructions are sorted
/// into runs of one operation, so the same expression at every time step is one tight loop with no dispatch.
/// A tape is immutable: each user brings registers of its own.
/// </summary>
internal sealed class Tape
{
    /// <summary>The registers before any input is loaded: the constants are in place.</summary>
    public required double[] Blank { private get; init; }

    /// <summary>The inputs that are not variables of this tape, and where they go.</summary>
    public required (int Input, int Register)[] Data { private get; init; }

    /// <summary>First what depends on data alone, then what each group of outputs adds to those before it.</summary>
    public required Run[][] Phases { get; init; }

    /// <summary>The operands' registers, by the register of the result.</summary>
    public required int[] Left { get; init; }

    public required int[] Right { get; init; }

    /// <summary>The subroutines, each with the registers that it works in.</summary>
    public required (Subroutine Subroutine, Range Registers)[] Callees { private get; init; }

    public required Call[] Calls { private get; init; }

    /// <summary>For each group of outputs, the register of each output.</summary>
    public required int[][] Outputs { get; init; }

    public bool HasCalls => Calls.Length > 0;

    public double[] NewRegisters() => [.. Blank];

    /// <summary>The outputs of a tape that has one group and no variables.</summary>
    public double[] Read(ReadOnlySpan<double> inputs)
    {
        var storage = ArrayPool<double>.Shared.Rent(Blank.Length);
        var registers = storage.AsSpan(0, Blank.Length);
        var values = new double[Outputs[0].Length];
        Blank.CopyTo(registers);
        Load(inputs, registers);
        Evaluate(0, registers, values);
        ArrayPool<double>.Shared.Return(storage);
        return values;
    }

    /// <summary>
    /// Takes the data from a vector of all the graph's inputs, and computes what depends on it alone.
    /// </summary>
    /// <returns>Whether any of the data differ from those that the registers held.</returns>
    public bool Load(ReadOnlySpan<double> inputs, Span<double> registers)
    {
        var hasChanged = false;
        foreach (var (input, register) in Data)
        {
            var before = BitConverter.DoubleToInt64Bits(registers[register]);
            hasChanged |= before != BitConverter.DoubleToInt64Bits(inputs[input]);
            registers[register] = inputs[input];
        }

        foreach (var (subroutine, own) in Callees)
        {
            hasChanged |= subroutine.Load(inputs, registers[own]);
        }

        Execute(Phases[0], registers);
        return hasChanged;
    }

    /// <summary>Computes one group of outputs. The groups before it must be up to date.</summary>
    public void Evaluate(int group, Span<double> registers, Span<double> results)
    {
        Execute(Phases[group + 1], registers);
        var outputs = Outputs[group];
        results = results[..outputs.Length];
        for (var i = 0; i < outputs.Length; i++)
        {
            results[i] = registers[outputs[i]];
        }
    }

    private unsafe void Execute(Run[] runs, Span<double> registers)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(registers.Length, Blank.Length);
        fixed (double* r = registers)
        fixed (int* left = Left, right = Right)
        {
            foreach (var (operation, start, end) in runs)
            {
                switch (operation)
                {
                    case Operation.Add:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = r[left[i]] + r[right[i]];
                        }

                        break;
                    case Operation.Subtract:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = r[left[i]] - r[right[i]];
                        }

                        break;
                    case Operation.Multiply:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = r[left[i]] * r[right[i]];
                        }

                        break;
                    case Operation.Negate:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = -r[left[i]];
                        }

                        break;
                    case Operation.Arguments:
                        break;
                    case Operation.Call or Operation.Lookup:
                        ExecuteCalls(Calls.AsSpan(start..end), registers);
                        break;
                    default:
                        ExecuteCostly(operation, start, end, registers);
                        break;
                }
            }
        }
    }

    private void ExecuteCalls(ReadOnlySpan<Call> calls, Span<double> registers)
    {
        for (var (first, next) = (0, 1); first < calls.Length; next++)
        {
            if (next == calls.Length || calls[next].Callee != calls[first].Callee)
            {
                var (subroutine, own) = Callees[calls[first].Callee];
                subroutine.Run(calls[first..next], registers, registers[own]);
                first = next;
            }
        }
    }

    /// <summary>Sines and cosines, most of the cost of vehicle models, go through SIMD lanes.</summary>
    private void ExecuteCostly(Operation operation, int start, int end, Span<double> registers)
    {
        var lanes = Vector<double>.Count;
        for (; operation is Operation.Sin or Operation.Cos && start + lanes <= end; start += lanes)
        {
            for (var i = start; i < start + lanes; i++)
            {
                registers[i] = registers[Left[i]];
            }

            var angles = new Vector<double>(registers[start..]);
            (operation == Operation.Sin ? Vector.Sin(angles) : Vector.Cos(angles)).CopyTo(registers[start..]);
        }

        for (var i = start; i < end; i++)
        {
            registers[i] = operation.Apply(registers[Left[i]], registers[Right[i]]);
        }
    }

    /// <summary>
    /// Consecutive registers that one operation fills, none of which depends on another. For calls and lookups, it
    /// counts in <see cref="Calls"/>.
    /// </summary>
    internal readonly record struct Run(Operation Operation, int Start, int End);

    /// <summary>One use of a subroutine, in the caller's registers. Its results are consecutive.</summary>
    internal readonly record struct Call(int Callee, int[] Arguments, int FirstResult);
}
