using Espalier.Models;

namespace Espalier.Parsers.Neural;

/// <summary>A BiLSTM that has each word point at its head, and from that builds phrases.</summary>
internal sealed class NeuralFamily()
    : Family("neural", "a BiLSTM over words and characters; the most accurate, and it predicts edge labels too")
{
    public const int MostLayers = 8;
    public const int LargestHidden = 1024;

    public static readonly Setting Layers = Setting.Whole("layers", "BiLSTM layers", 1, MostLayers);
    public static readonly Setting Hidden = Setting.Choice(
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
    public static readonly Setting Rate = Setting.Real("rate", "The highest learning rate", 1e-6, 1e6);
    public static readonly Setting BatchWords = Setting.Whole("batch", "Words in a batch", 1, 100_000);
    public static readonly Setting Dropout = Setting.Real(
        "dropout",
        "The share of the units that training hides at random",
        0,
        0.9
    );
    public static readonly Setting Decay = Setting.Real("decay", "Weight decay, relative to the learning rate", 0, 10);
    public static readonly Setting Grafting = Setting.Real(
        "grafting",
        "The share of training sentences that, each epoch, have a phrase swapped for a like one from another",
        0,
        1
    );
    public static readonly Setting Vectors = Setting.File(
        "vectors",
        "Pretrained word vectors in the text format of word2vec or fastText; they become part of the model"
    );
    public static readonly Setting VectorLimit = Setting.Whole(
        "vector-limit",
        "How many of the vectors to keep, besides those of the treebank's words",
        0,
        5_000_000
    );

    public override IReadOnlyList<(Setting Setting, string Best, string? Paper)> Defaults { get; } =
    [
        (Setting.Epochs, "40", null),
        (Setting.Seed, "1", null),
        (Layers, "3", null),
        (Hidden, "192", null),
        (Rate, "0.003", null),
        (BatchWords, "1000", null),
        (Dropout, "0.33", null),
        (Decay, "0.03", null),
        (Grafting, "0.5", null),
        (Vectors, "", null),
        (VectorLimit, "100000", null),
        (Setting.HeadRules, "", null),
    ];

    public override bool Resumes => true;

    public override Engine Load(ModelReader reader) => NeuralEngine.Load(reader);

    public override Engine Train(Training training) => new NeuralTrainer(training).Run();
}
