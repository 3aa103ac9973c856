using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Espalier.Numerics.Simd;

/// <content>The instructions on floats, and the dot products of bytes.</content>
internal readonly unsafe partial struct Avx2Simd : IFloatSimd<Vector256<float>, Vector256<int>>
{
    public static bool Has32Registers => false;

    public static bool UsesSixteenByteDot => !AvxVnni.IsSupported;

    public static Vector256<float> Broadcast(float value) => Vector256.Create(value);

    public static Vector256<float> Load(float* source) => Vector256.Load(source);

    public static void Store(Vector256<float> value, float* destination) => value.Store(destination);

    public static Vector256<float> Add(Vector256<float> a, Vector256<float> b) => a + b;

    public static Vector256<float> Subtract(Vector256<float> a, Vector256<float> b) => a - b;

    public static Vector256<float> Multiply(Vector256<float> a, Vector256<float> b) => a * b;

    public static Vector256<float> Divide(Vector256<float> a, Vector256<float> b) => a / b;

    public static Vector256<float> MultiplyAdd(Vector256<float> a, Vector256<float> b, Vector256<float> c) =>
        Vector256.MultiplyAddEstimate(a, b, c);

    public static Vector256<float> Min(Vector256<float> a, Vector256<float> b) => Vector256.MinNative(a, b);

    public static Vector256<float> Max(Vector256<float> a, Vector256<float> b) => Vector256.MaxNative(a, b);

    public static Vector256<float> Sqrt(Vector256<float> value) => Vector256.Sqrt(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<float> SelectIfPositive(
        Vector256<float> value,
        Vector256<float> then,
        Vector256<float> otherwise
    ) => Vector256.ConditionalSelect(Vector256.GreaterThan(value, default), then, otherwise);

    public static Vector256<float> ToFloat(Vector256<int> value) => Vector256.ConvertToSingle(value);

    public static Vector256<int> Truncate(Vector256<float> value) => Vector256.ConvertToInt32Native(value);

    public static Vector256<float> FromBits(Vector256<int> bits) => bits.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MaxAcross(Vector256<float> value) =>
        NeonSimd.MaxAcross(Vector128.MaxNative(value.GetLower(), value.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumAcross(Vector256<float> value) => NeonSimd.SumAcross(value.GetLower() + value.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreBytes(Vector256<int> value, byte* destination) =>
        *(ulong*)destination = Vector128
            .Narrow(Vector128.Narrow(value.GetLower(), value.GetUpper()), default)
            .AsUInt64()[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> DotFourBytes(Vector256<int> sum, Vector256<int> a, Vector256<int> b) =>
        AvxVnni.IsSupported
            ? AvxVnni.MultiplyWideningAndAdd(sum, a.AsByte(), b.AsSByte())
            : sum + Avx2.MultiplyAddAdjacent(Avx2.MultiplyAddAdjacent(a.AsByte(), b.AsSByte()), Vector256<short>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<int> DotSixteenBytes(
        Vector256<int> sum,
        Vector256<int> a0,
        Vector256<int> a1,
        Vector256<int> a2,
        Vector256<int> a3,
        int* b
    )
    {
        // A row of a panel is two registers wide.
        Vector256<short> halves =
            DotBytePairs(a0, b)
            + DotBytePairs(a1, b + (2 * Lanes))
            + DotBytePairs(a2, b + (4 * Lanes))
            + DotBytePairs(a3, b + (6 * Lanes));
        return sum + Avx2.MultiplyAddAdjacent(halves, Vector256<short>.One);
    }

    /// <summary>In each 16-bit half of a lane, the dot product of its two bytes in a with its two bytes in b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> DotBytePairs(Vector256<int> a, int* b) =>
        Avx2.MultiplyAddAdjacent(a.AsByte(), Avx.LoadVector256((sbyte*)b));
}
