namespace Espalier.Numerics.Simd;

/// <summary>The further instructions that the network's kernels need: floats, and dot products of bytes.</summary>
/// <typeparam name="TFloat">A register of floats.</typeparam>
/// <typeparam name="TInt">A register of as many 32-bit integers.</typeparam>
internal unsafe interface IFloatSimd<TFloat, TInt> : ISimd<TInt>
    where TFloat : unmanaged
    where TInt : unmanaged
{
    /// <summary>With 32 vector registers rather than 16, a tile of a matrix product can be twice as wide.</summary>
    static abstract bool Has32Registers { get; }

    /// <summary>
    /// Whether products of bytes go by <see cref="DotSixteenBytes"/>. That is faster where <see cref="DotFourBytes"/>
    /// takes several instructions.
    /// </summary>
    static virtual bool UsesSixteenByteDot => false;

    /// <summary>Puts the value into every lane.</summary>
    static abstract TFloat Broadcast(float value);

    static abstract TFloat Load(float* source);

    static abstract void Store(TFloat value, float* destination);

    static abstract TFloat Add(TFloat a, TFloat b);

    static abstract TFloat Subtract(TFloat a, TFloat b);

    static abstract TFloat Multiply(TFloat a, TFloat b);

    static abstract TFloat Divide(TFloat a, TFloat b);

    /// <summary>Computes a times b plus c, in one instruction where there is one.</summary>
    static abstract TFloat MultiplyAdd(TFloat a, TFloat b, TFloat c);

    static abstract TFloat Min(TFloat a, TFloat b);

    static abstract TFloat Max(TFloat a, TFloat b);

    /// <summary>The highest value in any lane.</summary>
    static abstract float MaxAcross(TFloat value);

    /// <summary>The sum of all lanes.</summary>
    static abstract float SumAcross(TFloat value);

    static abstract TFloat Sqrt(TFloat value);

    /// <summary>
    /// In each lane, <paramref name="then"/> if the value is above zero, or else <paramref name="otherwise"/>.
    /// </summary>
    static abstract TFloat SelectIfPositive(TFloat value, TFloat then, TFloat otherwise);

    static abstract TFloat ToFloat(TInt value);

    /// <summary>Drops the fraction of values that are not negative.</summary>
    static abstract TInt Truncate(TFloat value);

    /// <summary>The floats that have these bits.</summary>
    static abstract TFloat FromBits(TInt bits);

    /// <summary>Stores the lowest byte of each lane, one after the other.</summary>
    static abstract void StoreBytes(TInt value, byte* destination);

    /// <summary>
    /// Adds to each lane the dot product of its four bytes in a, from 0 to 127, with its four signed bytes in b.
    /// </summary>
    static abstract TInt DotFourBytes(TInt sum, TInt a, TInt b);

    /// <summary>
    /// Does <see cref="DotFourBytes"/> for a0 to a3 and four consecutive rows of the panel at b. The products are
    /// summed in 16 bits before they are widened, which takes five multiplications instead of eight.
    /// </summary>
    static virtual TInt DotSixteenBytes(TInt sum, TInt a0, TInt a1, TInt a2, TInt a3, int* b) =>
        throw new NotSupportedException();
}
