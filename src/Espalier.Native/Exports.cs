using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Nodes;
using Espalier.Numerics;

namespace Espalier.Native;

/// <summary>
/// The functions of the native library. They are private to the Python package, which is built with it. Any thread may
/// call them, and no exception leaves them.
/// </summary>
internal static unsafe class Exports
{
    /// <summary>
    /// Carries out a request: a JSON object with the name of one of the <see cref="Operations"/> and its arguments.
    /// </summary>
    /// <returns>
    /// A JSON object with a <c>result</c> or an <c>error</c>, in UTF-8 and with a zero byte at its end, which the
    /// caller must give to <see cref="Free"/>. It is null if there is no memory for it.
    /// </returns>
    [UnmanagedCallersOnly(EntryPoint = "espalier_call")]
    public static nint Call(byte* request, nint length)
    {
        try
        {
            return Marshal.StringToCoTaskMemUTF8(Answer(request, length).ToJsonString());
        }
        catch (OutOfMemoryException)
        {
            return 0;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "espalier_free")]
    public static void Free(nint answer) => Marshal.FreeCoTaskMem(answer);

    [UnmanagedCallersOnly(EntryPoint = "espalier_release")]
    public static void Release(long handle) => Handles.Release(handle);

    /// <summary>Returns 1 if this processor can run the library's build for AVX-512.</summary>
    [UnmanagedCallersOnly(EntryPoint = "espalier_has_avx512")]
    public static int HasAvx512() => Processor.HasAvx512() ? 1 : 0;

    private static JsonObject Answer(byte* request, nint length)
    {
        try
        {
            Utf8JsonReader reader = new(new ReadOnlySpan<byte>(request, checked((int)length)));
            using var document = JsonDocument.ParseValue(ref reader);
            return new JsonObject { ["result"] = Operations.Run(new Request(document.RootElement)) };
        }
        catch (Exception e)
        {
            return new JsonObject { ["error"] = Errors.Describe(e) };
        }
    }
}
