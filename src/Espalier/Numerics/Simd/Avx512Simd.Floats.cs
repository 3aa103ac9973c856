using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Espalier.Numerics.Simd;

/// <content>The instructions on floats, and the dot products of bytes.</content>
internal readonly unsafe partial struct Avx512Simd : IFloatSimd<Vector512<float>, Vector512<int>>
{
    public static bool Has32Registers => true;

    public static bool UsesSixteenByteDot => true;

    public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

    public static Vector512<float> Load(float* source) => Vector512.Load(source);

    public static void Store(Vector512<float> value, float* destination) => value.Store(destination);

    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) => a + b;

    public static Vector512<float> Subtract(Vector512<float> a, Vector512<float> b) => a - b;

    public static Vector512<float> Multiply(Vector512<float> a, Vector512<float> b) => a * b;

    public static Vector512<float> Divide(Vector512<float> a, Vector512<float> b) => a / b;

    public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> c) =>
        Vector512.MultiplyAddEstimate(a, b, c);

    public static Vector512<float> Min(Vector512<float> a, Vector512<float> b) => Vector512.MinNative(a, b);

    public static Vector512<float> Max(Vector512<float> a, Vector512<float> b) => Vector512.MaxNative(a, b);

    public static Vector512<float> Sqrt(Vector512<float> value) => Vector512.Sqrt(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> SelectIfPositive(
        Vector512<float> value,
        Vector512<float> then,
        Vector512<float> otherwise
    ) => Vector512.ConditionalSelect(Vector512.GreaterThan(value, default), then, otherwise);

    public static Vector512<float> ToFloat(Vector512<int> value) => Vector512.ConvertToSingle(value);

    public static Vector512<int> Truncate(Vector512<float> value) => Vector512.ConvertToInt32Native(value);

    public static Vector512<float> FromBits(Vector512<int> bits) => bits.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MaxAcross(Vector512<float> value) =>
        Avx2Simd.MaxAcross(Vector256.MaxNative(value.GetLower(), value.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumAcross(Vector512<float> value) => Avx2Simd.SumAcross(value.GetLower() + value.GetUpper());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreBytes(Vector512<int> value, byte* destination) =>
        Avx512F.ConvertToVector128Byte(value).Store(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> DotFourBytes(Vector512<int> sum, Vector512<int> a, Vector512<int> b) =>
        sum + Avx512BW.MultiplyAddAdjacent(Avx512BW.MultiplyAddAdjacent(a.AsByte(), b.AsSByte()), Vector512<short>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> DotSixteenBytes(
        Vector512<int> sum,
        Vector512<int> a0,
        Vector512<int> a1,
        Vector512<int> a2,
        Vector512<int> a3,
        int* b
    )
    {
        // A row of a panel is four registers wide.
        Vector512<short> halves =
            DotBytePairs(a0, b)
            + DotBytePairs(a1, b + (4 * Lanes))
            + DotBytePairs(a2, b + (8 * Lanes))
            + DotBytePairs(a3, b + (12 * Lanes));
        return sum + Avx512BW.MultiplyAddAdjacent(halves, Vector512<short>.One);
    }

    /// <summary>In each 16-bit half of a lane, the dot product of its two bytes in a with its two bytes in b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<short> DotBytePairs(Vector512<int> a, int* b) =>
        Avx512BW.MultiplyAddAdjacent(a.AsByte(), Avx512F.LoadVector512((sbyte*)b));
}
