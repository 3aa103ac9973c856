using System.Runtime.InteropServices;
using Espalier.IO;

namespace Espalier.Formats.Brackets;

/// <summary>
/// Reads trees in labelled brackets, in three forms.
/// <code>
/// (S (NP (PRP It)) (VP (VBZ rains)))
/// (S (VP (A 0=a) (C 2=c)) (B 1=b))   [tab] an optional comment
/// (S (VP (A 0) (C 2)) (B 1))         [tab] a b c
/// </code>
/// The first is the format of the Penn Treebank (Marcus et al. 1993), where a leaf is a tag and a word. The second is
/// discbracket, from the disco-dop toolkit (van Cranenburgh et al. 2016): each word has its position in the sentence,
/// from zero, so that branches can cross. The third is the older discbracket, with the words after the tree. A tree
/// may run over several lines, and a line may hold several trees. The outermost bracket is the root if it has no label
/// or one such as <c>ROOT</c>; any other gets a root above it.
/// <para>
/// The dialects of Penn brackets are described in <see cref="SpmrlLabel"/>, <see cref="CorpusSearchTokens"/>,
/// <see cref="BareWords"/> and <see cref="TextBetweenTrees"/>. Floresta writes punctuation without a tag, as
/// <c>(.)</c>.
/// </para>
/// </summary>
internal sealed class BracketReader : FormatReader
{
    private readonly bool isDiscbracket;
    private readonly bool isEncodingGuessed;
    private readonly Action<MissingParse>? onMissingParse;
    private readonly BracketScanner scanner;
    private readonly TextBetweenTrees betweenTrees;
    private readonly CorpusSearchTokens corpusSearch;
    private readonly BareWords bareWords;
    private readonly PennTreeBuilder pennBuilder;
    private readonly BracketNodeReader nodes;

    /// <summary>
    /// Whether a tree's end is still to come. After a fault, the next call skips to a line that starts with a bracket.
    /// </summary>
    private bool isInTree;

    /// <summary>Whether the tree that was begun last has its first bracket at the very start of a line.</summary>
    private bool treeStartsAtMargin;

    /// <summary>The current tree's rank and score. The rank is zero if it is in no k-best list.</summary>
    private KBestPlace place;

    public BracketReader(InputText input, ReadOptions options, BracketDialect dialect)
        : base(input, options)
    {
        isDiscbracket = dialect == BracketDialect.Discbracket;
        isEncodingGuessed = options.Encoding is null;
        onMissingParse = options.OnMissingParse;
        scanner = new BracketScanner(input);
        betweenTrees = new TextBetweenTrees(input, scanner, options);
        corpusSearch = new CorpusSearchTokens(input, scanner);
        bareWords = new BareWords(input.Name);
        StringPool strings = new();
        pennBuilder = new PennTreeBuilder(strings, isSpmrl: dialect == BracketDialect.Spmrl);
        nodes = new BracketNodeReader(input, scanner, corpusSearch, pennBuilder, strings)
        {
            IsDiscbracket = isDiscbracket,
            AcceptsFailedParses = onMissingParse is not null,
        };
    }

    public override bool MayBlock => base.MayBlock && scanner.RestOfLine.IsWhiteSpace();

    public override TreebankEntry? Read()
    {
        while (MoveToTree())
        {
            InputLocation start = Input.Location;
            TreeDraft draft = new();
            (draft.Id, place) = betweenTrees.TakeNotes();
            corpusSearch.IsRecognized |= betweenTrees.HasCorpusSearchComment;
            isInTree = true;
            nodes.Read(draft, start, treeStartsAtMargin);
            place = nodes.PlaceInRootLabel ?? place;
            isInTree = false;
            if (nodes.Leaves.Count == 0 && onMissingParse is not null)
            {
                ReportFailedParse(onMissingParse);
            }
            else if (TryAddWords(draft, start))
            {
                draft.ParseInfo = new ParseInfo(place.Score, Rank: place.Rank);
                return BuildEntry(draft, start);
            }
        }

        return null;
    }

    /// <summary>
    /// The Chinese Treebank was published in GB 2312, where each character is two bytes from A1 up. Those are valid as
    /// Latin-1 too, but no verb or punctuation mark consists of them.
    /// </summary>
    private bool HasMisreadChinese()
    {
        foreach (ref BracketLeaf leaf in CollectionsMarshal.AsSpan(nodes.Leaves))
        {
            if (
                leaf.Tag is "PU" or "VV"
                && int.IsEvenInteger(leaf.Text.Length)
                && !leaf.Text.AsSpan().ContainsAnyExceptInRange('\u00A1', '\u00FE')
            )
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A list that has a first tree has not failed, even if it is filled up with empty ones.</summary>
    private void ReportFailedParse(Action<MissingParse> report)
    {
        if (place.Rank <= 1)
        {
            report(MissingParse.Failure);
        }
    }

    /// <summary>Makes words of the leaves. False if the tree turns out to be no sentence.</summary>
    private bool TryAddWords(TreeDraft draft, InputLocation start)
    {
        if (isDiscbracket)
        {
            DiscbracketWords.Add(draft, nodes.Leaves, scanner, start);
            return true;
        }

        ReadPlaceAfterTree();
        bool mayBeToken = nodes.RootLabel is "" && nodes.Leaves.Count > 0;
        if (mayBeToken && !corpusSearch.Interpret(nodes.Leaves, draft))
        {
            return false;
        }

        if (nodes.BareWordCount > 0)
        {
            bareWords.Interpret(nodes.Leaves, draft);
        }

        if (nodes.RootLabel is not (null or Tree.RootLabel))
        {
            pennBuilder.AddNote(BracketNotes.RootLabel, nodes.RootLabel);
        }

        if (mayBeToken && corpusSearch.IsRecognized)
        {
            pennBuilder.AddNote(BracketNotes.CorpusSearch, "");
        }

        if (place.Rank > 0)
        {
            pennBuilder.AddNote(BracketNotes.KBestPlace, place.ToString());
        }

        pennBuilder.Complete(draft, nodes.Leaves);
        if (isEncodingGuessed && HasMisreadChinese())
        {
            throw start.Error(
                "this looks like Chinese in a GB encoding, which is not detected; use --encoding gb18030"
            );
        }

        return true;
    }

    /// <summary>Reads up to and including the first bracket of the next tree. False at the end of the input.</summary>
    private bool MoveToTree()
    {
        while (true)
        {
            BracketSymbol symbol = ReadSymbolBetweenTrees();
            if (symbol == BracketSymbol.EndOfInput)
            {
                betweenTrees.EndInput();
                return false;
            }

            if (isInTree && !scanner.IsAtMargin)
            {
                scanner.SkipRestOfLine();
            }
            else if (betweenTrees.TrySkipMarkup() || (symbol == BracketSymbol.Text && betweenTrees.TryRead()))
            {
                // A comment may stand inside a malformed tree, whereas markup and scores end it.
                isInTree &= scanner.LineFromSymbol is not ['<' or '-', ..];
            }
            else if (symbol == BracketSymbol.Open)
            {
                WarnIfIndentedUnexpectedly();
                treeStartsAtMargin = scanner.IsAtMargin;
                return true;
            }
            else if (isInTree)
            {
                scanner.SkipRestOfLine();
            }
            else if (symbol == BracketSymbol.Close)
            {
                Warn(Input.Location, "a closing bracket that closes nothing is ignored");
            }
            else
            {
                // Stray text is skipped as the rest of a malformed tree is, so that it counts as one fault.
                isInTree = true;
                throw Input.Location.BadSentence(
                    $"expected a tree, which starts with '(', but found {InputLocation.Quote(scanner.Text)}"
                );
            }
        }
    }

    private BracketSymbol ReadSymbolBetweenTrees()
    {
        scanner.EmptyLines = 0;
        BracketSymbol symbol = scanner.ReadSymbol();
        for (int i = 0; i < scanner.EmptyLines; i++)
        {
            onMissingParse?.Invoke(MissingParse.EmptyLine);
        }

        return symbol;
    }

    private void WarnIfIndentedUnexpectedly()
    {
        if (treeStartsAtMargin && scanner.IsIndented)
        {
            Warn(
                Input.Location,
                "a tree starts here, but indented; "
                    + "the tree above may have a closing bracket too many, and be cut in pieces"
            );
        }
    }

    /// <summary>Earlier releases wrote the rank and score of a tree in a k-best list after the tree.</summary>
    private void ReadPlaceAfterTree()
    {
        ReadOnlySpan<char> rest = scanner.RestOfLine.TrimStart(" \t");
        if (rest.StartsWith("sentence="))
        {
            place = KBestPlace.Parse(rest.ToString()) ?? place;
            scanner.SkipRestOfLine();
        }
    }
}
