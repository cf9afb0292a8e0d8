using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Goop.Numerics.Sparse;

/// <summary>Blocks at a fixed address, none across a cache line. The pointer lives as long as this object.</summary>
internal sealed unsafe class AlignedBlocks
{
    private const int Alignment = Block.Size * sizeof(double);

    private readonly double[] storage;

    public AlignedBlocks(int count)
    {
        storage = GC.AllocateArray<double>(Block.Size * (count + 1), pinned: true);
        var address = (nint)Unsafe.AsPointer(ref storage[0]);
        First = (Vector256<double>*)((address + Alignment - 1) & ~(Alignment - 1));
    }

    public Vector256<double>* First { get; }
}
