using Espalier.Numerics.Memory;

namespace Espalier.Parsers.Neural.Encoders;

/// <summary>
/// Orders the words of a batch by position: the first word of every sentence, then the second of each that has one, and
/// so on. The words that an LSTM reads in one time step are then neighbours, in either direction.
/// </summary>
internal sealed class PositionOrder
{
    private readonly SentenceBatch batch;
    private readonly int[] firstRows; // [positions + 1]

    public PositionOrder(SentenceBatch batch)
    {
        this.batch = batch;
        firstRows = new int[batch.LengthOf(0) + 1];
        int sentenceCount = batch.SentenceCount;
        for (int position = 0; position < PositionCount; position++)
        {
            sentenceCount = batch.FindActiveEnd(0, sentenceCount, position);
            firstRows[position + 1] = firstRows[position] + sentenceCount;
        }
    }

    /// <summary>The length of the longest sentence.</summary>
    public int PositionCount => firstRows.Length - 1;

    public int FirstRowAt(int position) => firstRows[position];

    /// <summary>How many sentences have a word at a position. They are the first ones of the batch.</summary>
    public int CountAt(int position) => firstRows[position + 1] - firstRows[position];

    /// <summary>Copies rows from the batch's own order, which is by sentence, into this one.</summary>
    public void Arrange(Matrix bySentence, Matrix byPosition) => Copy(bySentence, byPosition, isArranging: true);

    /// <summary>Copies rows from this order back into the batch's own.</summary>
    public void Restore(Matrix byPosition, Matrix bySentence) => Copy(bySentence, byPosition, isArranging: false);

    private void Copy(Matrix bySentence, Matrix byPosition, bool isArranging)
    {
        for (int sentence = 0; sentence < batch.SentenceCount; sentence++)
        {
            for (int position = 0; position < batch.LengthOf(sentence); position++)
            {
                Span<float> inSentence = bySentence.Row(batch.FirstRowOf(sentence) + position);
                Span<float> atPosition = byPosition.Row(firstRows[position] + sentence);
                (isArranging ? inSentence : atPosition).CopyTo(isArranging ? atPosition : inSentence);
            }
        }
    }
}
