namespace Espalier.Parsers.Neural;

/// <summary>The settings of the neural parser. <see cref="NeuralFamily"/> has their defaults.</summary>
internal static class NeuralSettings
{
    public const int MaxLayers = 8;
    public const int MaxHiddenSize = 1024;
    public const int MaxVectorLimit = 5_000_000;

    public static readonly Setting LayerCount = Setting.WholeNumber("layers", "BiLSTM layers", 1, MaxLayers);
    public static readonly Setting HiddenSize = Setting.Choice(
        "hidden",
        "The size of an LSTM in each direction",
        "64",
        "128",
        "192",
        "256",
        "320",
        "384",
        "512",
        "768",
        "1024"
    );
    public static readonly Setting LearningRate = Setting.RealNumber("rate", "The highest learning rate", 1e-6, 1e6);
    public static readonly Setting WordsPerBatch = Setting.WholeNumber("batch", "Words in a batch", 1, 100_000);
    public static readonly Setting DropoutRate = Setting.RealNumber(
        "dropout",
        "The share of the units that training hides at random",
        0,
        0.9
    );
    public static readonly Setting WeightDecay = Setting.RealNumber(
        "decay",
        "Weight decay, relative to the learning rate",
        0,
        10
    );
    public static readonly Setting SubstitutionRate = Setting.RealNumber(
        "grafting",
        "The share of training sentences that, each epoch, have a phrase swapped for a like one from another",
        0,
        1
    );
    public static readonly Setting TypingNoise = Setting.RealNumber(
        "typing-noise",
        "The share of training sentences that are shown in lower case; half as many lose their final punctuation",
        0,
        1
    ) with
    {
        ValueBeforeItExisted = "0",
    };

    public static readonly Setting SpeechNoise = Setting.RealNumber(
        "speech-noise",
        "The share of training sentences that are shown as transcribed speech: without punctuation, or with "
            + "repeated words",
        0,
        1
    ) with
    {
        ValueBeforeItExisted = "0",
    };
    public static readonly Setting Precision = Setting.Choice(
        "precision",
        "The bits of the numbers that training multiplies; 8 is faster",
        "32",
        "8"
    ) with
    {
        ValueBeforeItExisted = "32",
    };

    public static readonly Setting VectorsFile = Setting.File(
        "vectors",
        "Pretrained word vectors: the text format of word2vec or fastText, or a file from espalier pretrain; they "
            + "become part of the model"
    );
    public static readonly Setting VectorLimit = Setting.WholeNumber(
        "vector-limit",
        "How many of the vectors to keep, besides those of the treebank's words",
        0,
        MaxVectorLimit
    );

    public static readonly Setting Encoder = Setting.File(
        "encoder",
        "A pretrained encoder to fine-tune: a Hugging Face folder of BERT, ELECTRA, RoBERTa or XLM-R, the package "
            + "of MiniLM, or a file from espalier pretrain; it changes the defaults of other options",
        "PATH"
    );
    public static readonly Setting EncoderRate = Setting.RealNumber(
        "encoder-rate",
        "The highest learning rate of the pretrained encoder; with none, it follows from the encoder's size",
        0,
        1e6
    );
    public static readonly Setting FrozenLayers = Setting.WholeNumber(
        "frozen-layers",
        "How many of a transformer's lowest layers are left as they are, which saves time; by default 2",
        0,
        1000
    );
    public static readonly Setting InitialModel = Setting.File(
        "init",
        "A neural model to adapt to these trees, built in or a file; it changes the defaults of other options",
        Setting.ModelSyntax
    );

    public static readonly Setting Teacher = Setting.File(
        "teacher",
        "A model that parses --text for this one to learn from; give it several times for an ensemble",
        Setting.ModelSyntax
    ) with
    {
        IsRepeatable = true,
    };
    public static readonly Setting Text = Setting.File(
        "text",
        "Raw text for --teacher to parse: a file or a folder, and may be given several times",
        "PATH"
    ) with
    {
        IsRepeatable = true,
    };
    public static readonly Setting Silver = Setting.File(
        "silver",
        "Trees that a teacher has parsed already, in place of --teacher and --text; may be given several times",
        "PATH"
    ) with
    {
        IsRepeatable = true,
    };
    public static readonly Setting SilverRatio = Setting.RealNumber(
        "silver-ratio",
        "With --teacher or --silver, how many words of those trees an epoch has for each word of the treebank; "
            + "by default 3",
        0.01,
        100
    );

    public static readonly Setting SideTask = Setting.File(
        "side-task",
        "A treebank in CoNLL-U or another scheme that teaches the encoder only; may be given several times",
        "PATH"
    ) with
    {
        IsRepeatable = true,
    };
    public static readonly Setting SideRatio = Setting.RealNumber(
        "side-ratio",
        "With --side-task, how many words of those an epoch has for each word of the treebank; by default 1",
        0.01,
        100
    );
}
