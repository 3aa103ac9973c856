using Espalier.Parsers.Neural.Decoding;
using Espalier.Parsers.Neural.Pretraining;
using Espalier.Parsers.Neural.Training;
using Espalier.Serialization;
using static Espalier.Parsers.Neural.NeuralSettings;

namespace Espalier.Parsers.Neural;

/// <summary>
/// Constituency parsing as dependency parsing. A tree is encoded as head-ordered dependencies (Fernández-González and
/// Martins 2015): each word heads a spine of phrases, and attaches to one level of its own head's spine. A BiLSTM with
/// biaffine attention (Dozat and Manning 2017) scores the dependencies; see <see cref="Network"/>. From its scores
/// <see cref="JointDecoder"/> finds a tree, and <see cref="NeuralTrainer"/> learns its weights.
/// </summary>
internal sealed class NeuralFamily()
    : ParserFamily("neural", "a BiLSTM over words and characters; the most accurate, and it predicts edge labels too")
{
    public override IReadOnlyList<SettingDefault> Defaults { get; } =
    [
        new(Setting.Epochs, "40"),
        new(Setting.Seed, "1"),
        new(LayerCount, "3"),
        new(HiddenSize, "192"),
        new(LearningRate, "0.003"),
        new(WordsPerBatch, "1000"),
        new(DropoutRate, "0.33"),
        new(WeightDecay, "0.03"),
        new(SubstitutionRate, "0.5"),
        new(TypingNoise, "0.3"),
        new(SpeechNoise, "0"),
        new(Precision, "32"),
        new(VectorsFile, ""),
        new(VectorLimit, "100000"),
        new(Encoder, ""),
        new(EncoderRate, ""),
        new(FrozenLayers, ""),
        new(InitialModel, ""),
        new(Teacher, ""),
        new(NeuralSettings.Text, ""),
        new(Silver, ""),
        new(SilverRatio, ""),
        new(SideTask, ""),
        new(SideRatio, ""),
        new(Setting.HeadRules, ""),
    ];

    public override bool CanResume => true;

    public override bool SamplesByWeight => true;

    public override ParserEngine Load(ModelReader reader) => NeuralEngine.Load(reader);

    public override ParserEngine Train(TrainingRun training) => NeuralTrainer.Train(training);

    /// <summary>What is pretrained needs fewer epochs, and has sizes of its own.</summary>
    protected override List<SettingDefault> ListDependentDefaults(IReadOnlyDictionary<string, string> chosen)
    {
        List<SettingDefault> defaults = [];
        if (chosen.TryGetValue(Encoder.Name, out string? encoder))
        {
            defaults.AddRange(
                PretrainedEncoder.IsStoredAt(encoder)
                    ? [new(Setting.Epochs, "30"), new(LayerCount, ""), new(HiddenSize, "")]
                    :
                    [
                        new(Setting.Epochs, "12"),
                        new(LayerCount, "2"),
                        new(WordsPerBatch, "600"),
                        new(FrozenLayers, "2"),
                    ]
            );
        }

        if (chosen.ContainsKey(InitialModel.Name))
        {
            defaults.AddRange([new(Setting.Epochs, "12"), new(LearningRate, "0.0005")]);
            defaults.AddRange([new(LayerCount, ""), new(HiddenSize, "")]);
        }

        if (chosen.ContainsKey(Teacher.Name) || chosen.ContainsKey(Silver.Name))
        {
            defaults.AddRange([new(Setting.Epochs, "20"), new(SilverRatio, "3"), new(DropoutRate, "0.25")]);
        }

        if (chosen.ContainsKey(SideTask.Name))
        {
            defaults.Add(new(SideRatio, "1"));
        }

        return defaults;
    }

    protected override string? FindConflict(SettingValues settings)
    {
        bool IsSet(Setting setting) => settings.GetOrNull(setting) is not null;

        Setting[] settledByModel = [Encoder, VectorsFile, LayerCount, HiddenSize];
        if (IsSet(InitialModel) && settledByModel.FirstOrDefault(IsSet) is { } settled)
        {
            return $"--{settled.Name} cannot go with --init, whose model settles that";
        }

        if (IsSet(Silver) && IsSet(Teacher))
        {
            return "--silver cannot go with --teacher, whose trees it takes the place of";
        }

        Setting pretrained = IsSet(InitialModel) ? InitialModel : Encoder;
        (Setting Dependent, Setting Needed)[] requirements =
        [
            (Teacher, NeuralSettings.Text),
            (NeuralSettings.Text, Teacher),
            (SilverRatio, IsSet(Silver) ? Silver : Teacher),
            (SideRatio, SideTask),
            (EncoderRate, pretrained),
            (FrozenLayers, pretrained),
        ];
        return requirements
            .Where(pair => IsSet(pair.Dependent) && !IsSet(pair.Needed))
            .Select(pair => $"--{pair.Dependent.Name} needs --{pair.Needed.Name}")
            .FirstOrDefault();
    }
}
