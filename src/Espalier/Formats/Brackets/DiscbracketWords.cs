namespace Espalier.Formats.Brackets;

/// <summary>Makes words of the leaves of a discbracket tree, which give their positions in the sentence.</summary>
internal static class DiscbracketWords
{
    /// <summary>Adds the words to a tree whose last bracket has just been read.</summary>
    public static void Add(TreeDraft draft, List<BracketLeaf> leaves, BracketScanner scanner, InputLocation start)
    {
        string? textAfterTree = ReadTextAfterTree(scanner, leaves);
        SortLeavesByPosition(leaves, start);
        if (leaves.TrueForAll(leaf => leaf.HasWord))
        {
            draft.Comment = textAfterTree;
            foreach (BracketLeaf leaf in leaves)
            {
                AddWord(draft, leaf, Escapes.Unescape(leaf.Text, inBrackets: true));
            }

            return;
        }

        string[] words = textAfterTree?.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) ?? [];
        if (words.Length != leaves.Count || leaves.Exists(leaf => leaf.HasWord))
        {
            throw start.BadSentence(
                "leaves without =word need the whole sentence after a tab; "
                    + $"the tree has {leaves.Count} leaves, and {words.Length} words follow"
            );
        }

        foreach (BracketLeaf leaf in leaves)
        {
            AddWord(draft, leaf, PennWords.Unescape(words[leaf.Position]));
        }
    }

    private static void AddWord(TreeDraft draft, in BracketLeaf leaf, string word)
    {
        string tag = Escapes.Unescape(leaf.Tag!, inBrackets: true);
        draft.AddWord(new Token(word) { Tag = FormatReader.NullIfMissing(tag) }, leaf.Parent);
    }

    /// <summary>
    /// Returns what follows a discbracket tree on its line, which is a comment or, in the older form, the words. The
    /// result is null if nothing follows, or another tree.
    /// </summary>
    private static string? ReadTextAfterTree(BracketScanner scanner, List<BracketLeaf> leaves)
    {
        ReadOnlySpan<char> text = scanner.RestOfLine.Trim(" \t");
        if (text.IsEmpty)
        {
            return null;
        }

        // The text may start with a bracket too, but then it follows a tab or the tree is still in need of its words.
        bool followsTab = scanner.RestOfLine[0] == '\t';
        if (text[0] is '(' or ')' && !followsTab && leaves.TrueForAll(leaf => leaf.HasWord))
        {
            return null;
        }

        scanner.SkipRestOfLine();
        return text.ToString();
    }

    /// <summary>Puts the leaves in sentence order, and checks that every position from zero occurs once.</summary>
    private static void SortLeavesByPosition(List<BracketLeaf> leaves, InputLocation start)
    {
        leaves.Sort((left, right) => left.Position.CompareTo(right.Position));
        for (int i = 0; i < leaves.Count; i++)
        {
            int position = leaves[i].Position;
            if (position < i)
            {
                throw start.BadSentence($"two words have position {position}");
            }

            if (position > i)
            {
                throw start.BadSentence($"no word has position {i}; positions count from 0");
            }
        }
    }
}
