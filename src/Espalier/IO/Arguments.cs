namespace Espalier.IO;

/// <summary>The checks of arguments that several public methods share.</summary>
internal static class Arguments
{
    /// <summary>Refuses a null sequence at once, and a null item when it is reached.</summary>
    public static IEnumerable<T> RejectNulls<T>(IEnumerable<T> items, string parameterName)
        where T : class
    {
        ArgumentNullException.ThrowIfNull(items, parameterName);
        return items.Select(item => item ?? throw new ArgumentException($"A {typeof(T).Name} is null.", parameterName));
    }

    /// <exception cref="ArgumentException">The stream is null, or cannot be read.</exception>
    public static void ThrowIfUnreadable(Stream stream, string parameterName)
    {
        ArgumentNullException.ThrowIfNull(stream, parameterName);
        if (!stream.CanRead)
        {
            throw new ArgumentException("The stream cannot be read.", parameterName);
        }
    }

    /// <exception cref="ArgumentException">The stream is null, or cannot be written.</exception>
    public static void ThrowIfUnwritable(Stream stream, string parameterName)
    {
        ArgumentNullException.ThrowIfNull(stream, parameterName);
        if (!stream.CanWrite)
        {
            throw new ArgumentException("The stream cannot be written.", parameterName);
        }
    }
}
