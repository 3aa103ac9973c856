namespace Espalier.Native;

/// <summary>
/// The library counts offsets in UTF-16 code units, and Python indexes a string by code points. The two differ by one
/// for each earlier character outside the basic plane, such as an emoji. No such character is a space, so each is in a
/// word.
/// </summary>
internal static class CodePointOffsets
{
    /// <summary>Converts the offsets in the trees of one text, which must all be there, and in order.</summary>
    public static IEnumerable<Tree> Convert(IEnumerable<Tree> trees)
    {
        long surrogatePairs = 0;
        foreach (Tree tree in trees)
        {
            TreeDraft? draft = null;
            for (int position = 0; position < tree.Length; position++)
            {
                Token token = tree.Sentence.Tokens[position];
                if (surrogatePairs > 0)
                {
                    draft ??= new TreeDraft(tree);
                    draft.Words[position].Token = token with { Offset = token.Offset - surrogatePairs };
                }

                foreach (char character in token.Word)
                {
                    surrogatePairs += char.IsHighSurrogate(character) ? 1 : 0;
                }
            }

            yield return draft?.ToTree() ?? tree;
        }
    }
}
