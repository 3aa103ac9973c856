using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;

namespace Espalier.Numerics.Simd;

/// <content>The instructions on floats, and the dot products of bytes.</content>
internal readonly unsafe partial struct NeonSimd : IFloatSimd<Vector128<float>, Vector128<int>>
{
    public static bool Has32Registers => AdvSimd.Arm64.IsSupported;

    public static Vector128<float> Broadcast(float value) => Vector128.Create(value);

    public static Vector128<float> Load(float* source) => Vector128.Load(source);

    public static void Store(Vector128<float> value, float* destination) => value.Store(destination);

    public static Vector128<float> Add(Vector128<float> a, Vector128<float> b) => a + b;

    public static Vector128<float> Subtract(Vector128<float> a, Vector128<float> b) => a - b;

    public static Vector128<float> Multiply(Vector128<float> a, Vector128<float> b) => a * b;

    public static Vector128<float> Divide(Vector128<float> a, Vector128<float> b) => a / b;

    public static Vector128<float> MultiplyAdd(Vector128<float> a, Vector128<float> b, Vector128<float> c) =>
        Vector128.MultiplyAddEstimate(a, b, c);

    public static Vector128<float> Min(Vector128<float> a, Vector128<float> b) => Vector128.MinNative(a, b);

    public static Vector128<float> Max(Vector128<float> a, Vector128<float> b) => Vector128.MaxNative(a, b);

    public static Vector128<float> Sqrt(Vector128<float> value) => Vector128.Sqrt(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> SelectIfPositive(
        Vector128<float> value,
        Vector128<float> then,
        Vector128<float> otherwise
    ) => Vector128.ConditionalSelect(Vector128.GreaterThan(value, default), then, otherwise);

    public static Vector128<float> ToFloat(Vector128<int> value) => Vector128.ConvertToSingle(value);

    public static Vector128<int> Truncate(Vector128<float> value) => Vector128.ConvertToInt32Native(value);

    public static Vector128<float> FromBits(Vector128<int> bits) => bits.AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MaxAcross(Vector128<float> value) =>
        float.MaxNative(float.MaxNative(value[0], value[1]), float.MaxNative(value[2], value[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumAcross(Vector128<float> value) => Vector128.Sum(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreBytes(Vector128<int> value, byte* destination) =>
        *(uint*)destination = Vector128.Narrow(Vector128.Narrow(value, value), default).AsUInt32()[0];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<int> DotFourBytes(Vector128<int> sum, Vector128<int> a, Vector128<int> b) =>
        Dp.IsSupported ? Dp.DotProduct(sum, a.AsSByte(), b.AsSByte()) : sum + DotFourBytesByShifting(a, b);

    /// <summary>
    /// For processors without the dot-product instruction. Shifts take apart the two bytes of each 16-bit half of a
    /// lane, and then the two halves.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> DotFourBytesByShifting(Vector128<int> a, Vector128<int> b)
    {
        Vector128<short> halvesOfA = a.AsInt16();
        Vector128<short> halvesOfB = b.AsInt16();
        Vector128<short> lowProducts = (halvesOfA & Vector128.Create((short)0xFF)) * ((halvesOfB << 8) >> 8);
        Vector128<short> highProducts = (halvesOfA >> 8) * (halvesOfB >> 8);
        Vector128<int> pairSums = (lowProducts + highProducts).AsInt32();
        return ((pairSums << 16) >> 16) + (pairSums >> 16);
    }
}
