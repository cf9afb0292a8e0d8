namespace Goop.Numerics.Expressions;

/// <summary>
/// What a tape calls: a tape of its own, or a <see cref="Lookup"/>. It works in some of the registers.
/// </summary>
internal abstract class Subroutine
{
    /// <summary>Its registers before any input is loaded.</summary>
    public abstract double[] NewRegisters();

    /// <returns>Whether its data have changed.</returns>
    public abstract bool Load(ReadOnlySpan<double> inputs, Span<double> own);

    /// <summary>Reads each call's arguments from the caller's registers, and writes its results there.</summary>
    public virtual void Run(ReadOnlySpan<Tape.Call> calls, Span<double> registers, Span<double> own)
    {
        foreach (var call in calls)
        {
            Run(call, registers, own);
        }
    }

    protected abstract void Run(Tape.Call call, Span<double> registers, Span<double> own);
}

/// <summary>Expressions in placeholders, compiled once for all their calls.</summary>
/// <param name="positions">The argument that each of the tape's variables takes.</param>
internal sealed class TapeSubroutine(Tape tape, int[] positions) : Subroutine
{
    public override double[] NewRegisters() => tape.NewRegisters();

    public override bool Load(ReadOnlySpan<double> inputs, Span<double> own) => tape.Load(inputs, own);

    public override void Run(ReadOnlySpan<Tape.Call> calls, Span<double> registers, Span<double> own)
    {
        if (calls.Length == 1 || tape.HasCalls)
        {
            base.Run(calls, registers, own);
        }
        else
        {
            TapeLanes.Run(tape, positions, calls, registers, own);
        }
    }

    protected override void Run(Tape.Call call, Span<double> registers, Span<double> own)
    {
        for (var i = 0; i < positions.Length; i++)
        {
            own[i] = positions[i] < call.Arguments.Length ? registers[call.Arguments[positions[i]]] : 0;
        }

        tape.Evaluate(0, own, registers[call.FirstResult..]);
    }
}

/// <summary>Its registers hold a copy of the lookup's data.</summary>
/// <param name="wanted">Which of the lookup's results the caller takes.</param>
internal sealed class LookupSubroutine(Lookup lookup, int[] wanted) : Subroutine
{
    public override double[] NewRegisters() => new double[lookup.Data.End.Value - lookup.Data.Start.Value];

    public override bool Load(ReadOnlySpan<double> inputs, Span<double> own)
    {
        var hasChanged = !inputs[lookup.Data].SequenceEqual(own);
        inputs[lookup.Data].CopyTo(own);
        return hasChanged;
    }

    protected override void Run(Tape.Call call, Span<double> registers, Span<double> own)
    {
        Span<double> arguments = stackalloc double[call.Arguments.Length];
        Span<double> results = stackalloc double[lookup.ResultCount];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = registers[call.Arguments[i]];
        }

        lookup.Function(own, arguments, results);
        for (var i = 0; i < wanted.Length; i++)
        {
            registers[call.FirstResult + i] = results[wanted[i]];
        }
    }
}
