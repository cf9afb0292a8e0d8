using System.Buffers;
using System.Runtime.Intrinsics;

namespace Goop.Numerics.Expressions;

/// <summary>Runs many calls of one tape side by side, each in a SIMD lane of every register.</summary>
internal static unsafe class TapeLanes
{
    private const int Width = 8;
    private const int Alignment = Width * sizeof(double);

    /// <param name="tape">It has one group of outputs, and calls nothing.</param>
    /// <param name="positions">The argument that each of the tape's variables takes.</param>
    /// <param name="registers">The caller's.</param>
    /// <param name="own">The tape's registers, loaded with its data.</param>
    public static void Run(
        Tape tape, int[] positions, ReadOnlySpan<Tape.Call> calls, Span<double> registers, ReadOnlySpan<double> own)
    {
        var storage = ArrayPool<double>.Shared.Rent(Width * (own.Length + 1));
        fixed (double* first = storage)
        {
            var lanes = (Vector512<double>*)(((nint)first + Alignment - 1) & ~(Alignment - 1));
            var runs = tape.Phases[1];
            for (var i = 0; i < (runs.Length > 0 ? runs[0].Start : own.Length); i++)
            {
                lanes[i] = Vector512.Create(own[i]);
            }

            for (var next = 0; next < calls.Length; next += Width)
            {
                var batch = calls[next..Math.Min(calls.Length, next + Width)];
                ReadArguments(batch, positions, registers, (double*)lanes);
                Execute(tape, lanes);
                WriteResults(batch, tape.Outputs[0], (double*)lanes, registers);
            }
        }

        ArrayPool<double>.Shared.Return(storage);
    }

    private static void ReadArguments(
        ReadOnlySpan<Tape.Call> batch, int[] positions, ReadOnlySpan<double> registers, double* lanes)
    {
        for (var lane = 0; lane < batch.Length; lane++)
        {
            var arguments = batch[lane].Arguments;
            for (var i = 0; i < positions.Length; i++)
            {
                lanes[(Width * i) + lane] = positions[i] < arguments.Length ? registers[arguments[positions[i]]] : 0;
            }
        }
    }

    private static void WriteResults(
        ReadOnlySpan<Tape.Call> batch, int[] outputs, double* lanes, Span<double> registers)
    {
        for (var lane = 0; lane < batch.Length; lane++)
        {
            var results = registers.Slice(batch[lane].FirstResult, outputs.Length);
            for (var i = 0; i < outputs.Length; i++)
            {
                results[i] = lanes[(Width * outputs[i]) + lane];
            }
        }
    }

    private static void Execute(Tape tape, Vector512<double>* r)
    {
        fixed (int* left = tape.Left, right = tape.Right)
        {
            foreach (var (operation, start, end) in tape.Phases[1])
            {
                switch (operation)
                {
                    case Operation.Add:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = r[left[i]] + r[right[i]];
                        }

                        break;
                    case Operation.Multiply:
                        for (nint i = start; i < end; i++)
                        {
                            r[i] = r[left[i]] * r[right[i]];
                        }

                        break;
                    default:
                        for (nint i = start; i < end; i++)
                        {
                            Apply(operation, r + left[i], r + right[i], r + i);
                        }

                        break;
                }
            }
        }
    }

    private static void Apply(
        Operation operation, Vector512<double>* left, Vector512<double>* right, Vector512<double>* result)
    {
        switch (operation)
        {
            case Operation.Subtract:
                *result = *left - *right;
                return;
            case Operation.Negate:
                *result = -*left;
                return;
            case Operation.Divide:
                *result = *left / *right;
                return;
            case Operation.Sqrt:
                *result = Vector512.Sqrt(*left);
                return;
            case Operation.Sin:
                *result = Vector512.Sin(*left);
                return;
            case Operation.Cos:
                *result = Vector512.Cos(*left);
                return;
            case Operation.Tan:
                *result = Vector512.Sin(*left) / Vector512.Cos(*left);
                return;
            case Operation.Exp:
                *result = Vector512.Exp(*left);
                return;
        }

        for (var lane = 0; lane < Width; lane++)
        {
            ((double*)result)[lane] = operation.Apply(((double*)left)[lane], ((double*)right)[lane]);
        }
    }
}
