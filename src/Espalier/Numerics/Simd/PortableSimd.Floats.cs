using System.Runtime.CompilerServices;

namespace Espalier.Numerics.Simd;

/// <content>The instructions on floats, and the dot products of bytes.</content>
internal readonly unsafe partial struct PortableSimd : IFloatSimd<float, int>
{
    public static bool Has32Registers => false;

    public static float Broadcast(float value) => value;

    public static float Load(float* source) => *source;

    public static void Store(float value, float* destination) => *destination = value;

    public static float Add(float a, float b) => a + b;

    public static float Subtract(float a, float b) => a - b;

    public static float Multiply(float a, float b) => a * b;

    public static float Divide(float a, float b) => a / b;

    public static float MultiplyAdd(float a, float b, float c) => float.MultiplyAddEstimate(a, b, c);

    public static float Min(float a, float b) => float.MinNative(a, b);

    public static float Max(float a, float b) => float.MaxNative(a, b);

    public static float Sqrt(float value) => MathF.Sqrt(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SelectIfPositive(float value, float then, float otherwise) => value > 0 ? then : otherwise;

    public static float ToFloat(int value) => value;

    public static int Truncate(float value) => (int)value;

    public static float FromBits(int bits) => BitConverter.Int32BitsToSingle(bits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float MaxAcross(float value) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float SumAcross(float value) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StoreBytes(int value, byte* destination) => *destination = (byte)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int DotFourBytes(int sum, int a, int b) =>
        sum
        + ((byte)a * (sbyte)b)
        + ((byte)(a >> 8) * (sbyte)(b >> 8))
        + ((byte)(a >> 16) * (sbyte)(b >> 16))
        + ((a >> 24) * (b >> 24));
}
