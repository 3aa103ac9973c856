using System.Globalization;
using Espalier.IO;

namespace Espalier.Formats.Brackets;

/// <summary>
/// Reads the brackets of one tree for <see cref="BracketReader"/>. Phrases go into a draft at once. Leaves are only
/// collected, since what they mean depends on the whole tree.
/// </summary>
internal sealed class BracketNodeReader(
    InputText input,
    BracketScanner scanner,
    CorpusSearchTokens corpusSearch,
    PennTreeBuilder pennBuilder,
    StringPool strings
)
{
    private const string UnexpectedEnd = "the file ends before the tree's brackets are closed";

    /// <summary>The phrases whose closing bracket is still to come, with the innermost on top.</summary>
    private readonly Stack<DraftNode> openPhrases = new();

    public required bool IsDiscbracket { get; init; }

    /// <summary>Whether a tree may be a label alone, which is what some parsers write when they fail.</summary>
    public required bool AcceptsFailedParses { get; init; }

    /// <summary>The leaves of the tree that was read last.</summary>
    public List<BracketLeaf> Leaves { get; } = [];

    /// <summary>How many of the leaves have no bracket of their own.</summary>
    public int BareWordCount { get; private set; }

    /// <summary>The label of the tree's root: empty if it has none, and null if the root was added.</summary>
    public string? RootLabel { get; private set; }

    /// <summary>The tree's rank and score in a k-best list, if its root's label gives them.</summary>
    public KBestPlace? PlaceInRootLabel { get; private set; }

    /// <summary>Reads from just after a tree's first bracket through its last.</summary>
    /// <param name="draft">Receives the phrases.</param>
    /// <param name="start">Where the tree starts.</param>
    /// <param name="treeStartsAtMargin">Whether its first bracket is at the very start of a line.</param>
    public void Read(TreeDraft draft, InputLocation start, bool treeStartsAtMargin)
    {
        openPhrases.Clear();
        Leaves.Clear();
        BareWordCount = 0;
        RootLabel = null;
        PlaceInRootLabel = null;
        ReadNodeStart(draft, start);
        while (openPhrases.Count > 0)
        {
            switch (scanner.ReadSymbol())
            {
                case BracketSymbol.Open when treeStartsAtMargin && scanner.IsAtMargin && StartsAnotherTree(draft):
                    scanner.UnreadSymbol();
                    throw start.BadSentence(
                        $"the tree lacks {openPhrases.Count} closing bracket(s) where the next one starts, "
                            + $"on line {input.Line}"
                    );
                case BracketSymbol.Open:
                    ReadNodeStart(draft, start);
                    break;
                case BracketSymbol.Close:
                    openPhrases.Pop();
                    break;
                case BracketSymbol.Text when scanner.IsAtMargin && scanner.Text.StartsWith("</"):
                    scanner.UnreadSymbol();
                    throw start.BadSentence(
                        $"the tree lacks {openPhrases.Count} closing bracket(s) where its element ends, "
                            + $"on line {input.Line}"
                    );
                case BracketSymbol.Text when !IsDiscbracket:
                    AddLeaf(new BracketLeaf(0, null, strings.Get(scanner.Text), openPhrases.Peek(), input.Line), start);
                    break;
                case BracketSymbol.Text:
                    throw input.Location.BadSentence(
                        $"the word {InputLocation.Quote(scanner.Text)} has no tag of its own"
                    );
                default:
                    throw start.BadSentence(UnexpectedEnd);
            }
        }
    }

    /// <summary>Whether the text in a bracket is a word without a tag, and not a label without a word.</summary>
    private static bool IsPunctuation(string text) => !PennWords.Unescape(text).Any(char.IsLetterOrDigit);

    /// <summary>
    /// Whether an opening bracket at the margin, inside a tree, starts the next tree. Some files break trees over lines
    /// without indenting them, so the margin alone does not tell.
    /// </summary>
    private bool StartsAnotherTree(TreeDraft draft)
    {
        ReadOnlySpan<char> rest = scanner.RestOfLine;
        int labelEnd = rest.IndexOfAny(" \t(");
        ReadOnlySpan<char> label = labelEnd < 0 ? rest : rest[..labelEnd];
        if (label.IsEmpty || Tree.IsRootLabel(label) || label.Contains("##sentence=", StringComparison.Ordinal))
        {
            return true;
        }

        // A file seems to have a tree on each line if the words began on the line above, and this line is a whole
        // phrase: it has further brackets, and closes exactly those and the one that has just been read.
        bool wordsBeganOnPreviousLine = Leaves.Count > 0 && input.Line == Leaves[0].Line + 1;
        int furtherOpenings = rest.Count('(');
        bool lineIsWholePhrase = furtherOpenings > 0 && rest.Count(')') == furtherOpenings + 1;
        return wordsBeganOnPreviousLine && lineIsWholePhrase && draft.Phrases.Count > 0;
    }

    /// <summary>Reads what follows an opening bracket: the whole of a leaf, or only the label of a phrase.</summary>
    private void ReadNodeStart(TreeDraft draft, InputLocation start)
    {
        string label = "";
        BracketSymbol afterLabel = scanner.ReadSymbol();

        // CorpusSearch numbers the nodes in the results of a search.
        if (
            corpusSearch.IsRecognized
            && afterLabel == BracketSymbol.Text
            && !scanner.Text.ContainsAnyExceptInRange('0', '9')
        )
        {
            afterLabel = scanner.ReadSymbol();
        }

        if (afterLabel == BracketSymbol.Text)
        {
            label = strings.Get(scanner.Text);
            afterLabel = scanner.ReadSymbol();
        }

        DraftNode parent = openPhrases.Count > 0 ? openPhrases.Peek() : draft.Root;
        if (afterLabel == BracketSymbol.Text)
        {
            ReadLeaf(draft, label, parent, start);
            return;
        }

        bool isLabelAlone = afterLabel == BracketSymbol.Close && label.Length > 0;
        if (isLabelAlone && !IsDiscbracket && IsPunctuation(label))
        {
            AddLeaf(new BracketLeaf(0, label, label, parent, input.Line), start);
            return;
        }

        scanner.UnreadSymbol();
        bool isFailedParse = openPhrases.Count == 0 && AcceptsFailedParses;
        if (isLabelAlone && !isFailedParse)
        {
            string bracket = $"({label})";
            throw input.Location.BadSentence(
                $"{InputLocation.Quote(bracket)} has no word; a leaf is written (TAG word)"
            );
        }

        OpenPhrase(draft, label, parent, start);
    }

    private void OpenPhrase(TreeDraft draft, string text, DraftNode parent, InputLocation start)
    {
        if (openPhrases.Count >= InputLimits.MaxDepth)
        {
            throw start.BadSentence(InputLimits.TooDeep);
        }

        if (draft.Phrases.Count > InputLimits.MaxPhrasesPerSentence)
        {
            throw start.BadSentence(InputLimits.TooManyPhrases);
        }

        if (openPhrases.Count > 0 && pennBuilder.IsPlainLabel(text))
        {
            openPhrases.Push(draft.AddPhrase(Escapes.Unescape(text, inBrackets: true), parent));
        }
        else
        {
            OpenRootOrAnnotatedPhrase(draft, text, parent);
        }
    }

    private void OpenRootOrAnnotatedPhrase(TreeDraft draft, string text, DraftNode parent)
    {
        SpmrlLabel label = IsDiscbracket
            ? new SpmrlLabel(Escapes.Unescape(text, inBrackets: true), null, null, null)
            : pennBuilder.ParseLabel(text);
        bool isOutermost = openPhrases.Count == 0;
        if (isOutermost && KBestPlace.Parse(label.Morphology) is { } placeInLabel)
        {
            PlaceInRootLabel = placeInLabel;
            label = label with { Morphology = null };
        }

        // CorpusSearch wraps a part of a tree that it has found in NODE.
        bool hasLabel = label.Category.Length > 0 && !(isOutermost && corpusSearch.IsRecognized && text == "NODE");
        if (isOutermost && (!hasLabel || Tree.IsRootLabel(label.Category)))
        {
            RootLabel = hasLabel ? label.Category : "";
            draft.Root.Label = hasLabel ? label.Category : Tree.RootLabel;
            openPhrases.Push(draft.Root);
            return;
        }

        DraftNode phrase = draft.AddPhrase(hasLabel ? label.Category : Node.NoLabel, parent);
        phrase.Function = label.Function;
        phrase.Notes = NodeNotes.CreateOrNull(label.Lemma, label.Morphology, comment: null);
        openPhrases.Push(phrase);
    }

    /// <summary>
    /// Makes a leaf of the current symbol, and reads the bracket that closes it. If more follows in that bracket, it is
    /// opened as a phrase, and <see cref="BareWords"/> decides later what it is.
    /// </summary>
    private void ReadLeaf(TreeDraft draft, string tag, DraftNode parent, InputLocation start)
    {
        ReadOnlySpan<char> text = scanner.Text;
        int position = 0;
        if (IsDiscbracket)
        {
            text = SplitOffPosition(text, out position);
        }

        BracketLeaf leaf = new(position, tag, strings.Get(text), parent, input.Line);
        BracketSymbol next = scanner.ReadSymbol();
        if (next == BracketSymbol.Close)
        {
            AddLeaf(leaf, start);
            return;
        }

        if (next == BracketSymbol.EndOfInput)
        {
            long firstLine = Leaves.Count > 0 ? Leaves[0].Line : leaf.Line;
            throw new InputLocation(input.Name, firstLine).BadSentence(UnexpectedEnd);
        }

        ReadLongLeaf(draft, leaf, start);
    }

    /// <summary>
    /// Goes on with a leaf whose word is followed by the current symbol, which is no closing bracket.
    /// </summary>
    private void ReadLongLeaf(TreeDraft draft, BracketLeaf leaf, InputLocation start)
    {
        // A symbol at the margin may be the first bracket of the next tree.
        scanner.UnreadSymbol();
        if (IsDiscbracket || scanner.IsAtMargin)
        {
            throw new InputLocation(input.Name, leaf.Line).BadSentence(
                $"expected ')' after the word {InputLocation.Quote(leaf.Text)}"
            );
        }

        // Markup and metadata may have spaces in them.
        int end = scanner.RestOfLine.IndexOfAny('(', ')');
        if (end > 0 && scanner.RestOfLine[end] == ')' && CorpusSearchTokens.HoldsFreeText(leaf.Tag!, leaf.Parent))
        {
            string rest = scanner.RestOfLine[..end].TrimEnd().ToString().Replace('\t', ' ');
            AddLeaf(leaf with { Text = $"{leaf.Text} {rest}".Replace(" ", "#x20#", StringComparison.Ordinal) }, start);
            scanner.SkipFromSymbol(end + 1);
            return;
        }

        OpenPhrase(draft, leaf.Tag!, leaf.Parent, start);
        AddLeaf(leaf with { Tag = null, Parent = openPhrases.Peek() }, start);
    }

    private void AddLeaf(in BracketLeaf leaf, InputLocation start)
    {
        // Half of the bare words may turn out to be lemmas.
        BareWordCount += leaf.Tag is null ? 1 : 0;
        if (Leaves.Count - (BareWordCount / 2) > InputLimits.MaxWordsPerSentence)
        {
            throw start.BadSentence(InputLimits.TooManyWords);
        }

        Leaves.Add(leaf);
    }

    /// <summary>Returns the word of <c>0=word</c>, or an empty span for a bare position.</summary>
    private ReadOnlySpan<char> SplitOffPosition(ReadOnlySpan<char> text, out int position)
    {
        int equalsSign = text.IndexOf('=');
        ReadOnlySpan<char> digits = equalsSign < 0 ? text : text[..equalsSign];
        ReadOnlySpan<char> word = equalsSign < 0 ? [] : text[(equalsSign + 1)..];
        bool lacksWord = equalsSign >= 0 && word.IsEmpty;
        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out position) || lacksWord)
        {
            throw input.Location.BadSentence($"expected a leaf like 0=word, but found {InputLocation.Quote(text)}");
        }

        return word;
    }
}
