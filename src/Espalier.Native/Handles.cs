using System.Collections.Concurrent;

namespace Espalier.Native;

/// <summary>
/// The objects that Python holds, by number. No number is used twice, so a stale one is an error and never another
/// object. Thread-safe.
/// </summary>
internal static class Handles
{
    private static readonly ConcurrentDictionary<long, object> Objects = new();
    private static long lastHandle;

    public static long Add(object value)
    {
        long handle = Interlocked.Increment(ref lastHandle);
        Objects[handle] = value;
        return handle;
    }

    /// <exception cref="ArgumentException">
    /// The handle has been released, or stands for another kind of object.
    /// </exception>
    public static T Get<T>(long handle)
        where T : class =>
        Objects.GetValueOrDefault(handle) as T ?? throw new ArgumentException($"expected a {typeof(T).Name}");

    public static void Release(long handle)
    {
        try
        {
            if (Objects.TryRemove(handle, out object? value) && value is IDisposable disposable)
            {
                disposable.Dispose();
            }
        }
        catch (Exception)
        {
            // The object is being thrown away, and a finalizer in Python has nobody to tell.
        }
    }
}
