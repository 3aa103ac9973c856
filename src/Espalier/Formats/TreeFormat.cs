using System.Diagnostics.CodeAnalysis;
using Espalier.Formats;

namespace Espalier;

/// <summary>
/// A file format that can be both read and written. It converts to its name, so it serves wherever the name of a format
/// is asked for. There is one instance for each format. Immutable and thread-safe.
/// </summary>
public sealed class TreeFormat
{
    private static readonly TreeFormat[] Instances = [.. Format.Writable.Select(format => new TreeFormat(format))];

    private TreeFormat(Format format) => Format = format;

    /// <summary>The export format of NeGra and TIGER, in version 4.</summary>
    public static TreeFormat Export => For(Format.Export);

    /// <summary>The export format in version 3, without lemmas.</summary>
    public static TreeFormat Export3 => For(Format.Export3);

    /// <summary>Brackets in which each word has its position, so that branches can cross.</summary>
    public static TreeFormat Discbracket => For(Format.Discbracket);

    /// <summary>The brackets of the Penn Treebank, which cannot hold crossing branches.</summary>
    public static TreeFormat Bracket => For(Format.Bracket);

    /// <summary>The brackets of the SPMRL shared tasks, with edge labels and morphology.</summary>
    public static TreeFormat Spmrl => For(Format.Spmrl);

    /// <summary>TIGER-XML.</summary>
    public static TreeFormat Tiger => For(Format.Tiger);

    /// <summary>The XML of Alpino and Lassy.</summary>
    public static TreeFormat Alpino => For(Format.Alpino);

    /// <summary>A JSON object for each tree, on a line of its own. It holds offsets and confidences too.</summary>
    public static TreeFormat Json => For(Format.Json);

    /// <summary>CoNLL-U. Trees are written as dependencies between head words.</summary>
    public static TreeFormat Conllu => For(Format.Conllu);

    /// <summary>CoNLL-X. Trees are written as dependencies between head words.</summary>
    public static TreeFormat Conllx => For(Format.Conllx);

    /// <summary>A sentence on each line, as <c>word/TAG</c> with spaces between.</summary>
    public static TreeFormat Tagged => For(Format.Tagged);

    /// <summary>A sentence on each line, with spaces between its words.</summary>
    public static TreeFormat Tokens => For(Format.Tokens);

    /// <summary>Running text.</summary>
    public static TreeFormat Text => For(Format.Text);

    /// <summary>What the command line calls the format.</summary>
    public string Name => Format.Name;

    internal Format Format { get; }

    /// <summary>Gives the format's <see cref="Name"/>.</summary>
    /// <param name="format">A format, or null.</param>
    [return: NotNullIfNotNull(nameof(format))]
    public static implicit operator string?(TreeFormat? format) => format?.Name;

    /// <summary>Returns the format that has a name, such as <c>export</c>.</summary>
    /// <param name="name">The name.</param>
    /// <exception cref="ArgumentNullException"><paramref name="name"/> is null.</exception>
    /// <exception cref="ArgumentException">There is no such format, or it can only be read.</exception>
    public static TreeFormat Parse(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return For(Format.FromNameForOutput(name));
    }

    /// <summary>The format's <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    private static TreeFormat For(Format format) => Instances.First(instance => instance.Format == format);
}
