using Espalier.Parsers;
using Espalier.Parsers.Neural;

namespace Espalier;

/// <summary>The options of the neural parser, which is the most accurate. Immutable and thread-safe.</summary>
public sealed record NeuralOptions : FamilyOptions
{
    /// <summary>How many passes training makes over the treebank.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Epochs
    {
        get;
        init => field = TypedSetting.Check(Setting.Epochs, value);
    }

    /// <summary>How many BiLSTM layers the network has.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Layers
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.LayerCount, value);
    }

    /// <summary>The size of an LSTM in each direction: 64, 128, 192, 256, 320, 384, 512, 768 or 1024.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? HiddenSize
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.HiddenSize, value);
    }

    /// <summary>The highest learning rate.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double? LearningRate
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.LearningRate, value);
    }

    /// <summary>The share of the units that training hides at random.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double? Dropout
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.DropoutRate, value);
    }

    /// <summary>A file of pretrained word vectors, which become part of the model.</summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? VectorsPath
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.VectorsFile, value);
    }

    /// <summary>
    /// A pretrained encoder to fine-tune: a Hugging Face folder, or a file from <c>espalier pretrain</c>.
    /// </summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? EncoderPath
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.Encoder, value);
    }

    /// <summary>The file of a neural model to adapt to the new trees.</summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? InitialModelPath
    {
        get;
        init => field = TypedSetting.Check(NeuralSettings.InitialModel, value);
    }

    internal override string FamilyName => "neural";

    internal override IEnumerable<TypedSetting> Settings =>
        [
            .. base.Settings,
            new(Setting.Epochs, nameof(Epochs), Epochs),
            new(NeuralSettings.LayerCount, nameof(Layers), Layers),
            new(NeuralSettings.HiddenSize, nameof(HiddenSize), HiddenSize),
            new(NeuralSettings.LearningRate, nameof(LearningRate), LearningRate),
            new(NeuralSettings.DropoutRate, nameof(Dropout), Dropout),
            new(NeuralSettings.VectorsFile, nameof(VectorsPath), VectorsPath),
            new(NeuralSettings.Encoder, nameof(EncoderPath), EncoderPath),
            new(NeuralSettings.InitialModel, nameof(InitialModelPath), InitialModelPath),
        ];
}
