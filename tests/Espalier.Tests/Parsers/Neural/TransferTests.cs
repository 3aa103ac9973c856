using Espalier.Evaluation;
using Espalier.Formats;
using Espalier.Numerics;
using Espalier.Parsers;
using Espalier.Parsers.Neural;
using Espalier.Parsers.Neural.Training.Data;
using Espalier.Text;
using Espalier.Transforms.Heads;

namespace Espalier.Tests;

/// <summary>The neural parser's ways to learn from more than its treebank, and to annotate more than phrases.</summary>
public sealed class TransferTests : IDisposable
{
    private const string Small = "--layers 1 --hidden 64";

    private const string Dependencies = """
        1	Die	der	DET	DT	_	2	det	_	_
        2	Katzen	Katze	NOUN	NNS	Number=Plur	3	nsubj	_	_
        3	schlafen	schlafen	VERB	VBP	_	0	root	_	_

        1-2	im	_	_	_	_	_	_	_	_
        1	in	in	ADP	IN	_	3	case	_	_
        2	dem	der	DET	DT	_	3	det	_	_
        3	Garten	Garten	NOUN	NN	_	0	root	_	_

        """;

    private static readonly Tree[] Gold = ToyTreebank.Make(40, seed: 2);

    private readonly Sandbox box = new()
    {
        ["train.export"] = Samples.Write(Format.Export.Writer, ToyTreebank.Make(20)),
        ["dev.export"] = Samples.Write(Format.Export.Writer, Gold[..5]),
        ["text.tokens"] = Samples.Write(Format.Tokens.Writer, ToyTreebank.Make(300, seed: 3)),
        ["side.conllu"] = Dependencies,
    };

    public TransferTests() => ToyParsers.GetTrained("neural").Save(box.PathOf("teacher"));

    public void Dispose() => box.Dispose();

    [Fact]
    public void AStudentLearnsFromItsTeacherWhatItsOwnTreesDoNotShow()
    {
        // The student's trees have every label, but none has a fronted object.
        Tree[] continuous = [.. ToyTreebank.Make(40).Where(tree => tree.Sentence.Tokens[0].Word == "der")];
        box["train.export"] = Samples.Write(Format.Export.Writer, continuous);
        const string Train = $"train @train.export {Small} --epochs 8";

        box.Ok($"{Train} -o @alone");
        box.Ok($"{Train} --teacher @teacher --text @text.tokens --silver-ratio 6 -o @student");
        box.Ok("parse @text.tokens --model @teacher -o @silver.export");
        box.Ok($"{Train} --silver @silver.export --silver-ratio 6 --precision 8 -o @from-trees");

        Assert.InRange(Score("alone").Discontinuous.F1, 0, 40);
        Assert.InRange(Score("student").Discontinuous.F1, 85, 100);
        Assert.InRange(Score("from-trees").Discontinuous.F1, 85, 100);
    }

    [Fact]
    public void AnEnsembleAveragesItsMembers()
    {
        NeuralEngine good = (NeuralEngine)ToyParsers.GetTrained("neural").Engine;
        var untrained = (NeuralEngine)
            ToyParsers.Train("neural", ToyTreebank.Make(150), options: ["epochs=1", "rate=0.000001"]).Engine;
        Sentence[] sentences = [.. Gold.Select(tree => tree.Sentence.WithoutTags())];
        Tree[] Parse(params NeuralEngine[] members)
        {
            NeuralEngine ensemble = NeuralEngine.CreateEnsemble([.. members], names: ["first", "second"]);
            return [.. ensemble.Parse(sentences, new ParseOptions()).Select(parses => parses[0])];
        }

        Assert.Equal(Parse(good).Select(Samples.Show), Parse(good, good).Select(Samples.Show));
        Assert.InRange(EvaluationScores.Compute(Gold, Parse(untrained)).Brackets.F1, 0, 40);
        Assert.InRange(EvaluationScores.Compute(Gold, Parse(untrained, good)).Brackets.F1, 90, 100);
        Assert.All(Parse(untrained, good).Zip(Parse(good)), pair => Assert.True(pair.First.Score < pair.Second.Score));
    }

    [Fact]
    public void AStoredEnsembleTeachesAsItsMembersDoTogether()
    {
        const string Train = $"train @train.export {Small} --epochs 2";
        box.Ok($"{Train} -o @first");
        box.Ok($"{Train} --seed 2 -o @second");
        box.Ok("ensemble @first @second -o @both");
        box.Ok($"{Train} --text @text.tokens --teacher @first --teacher @second -o @from-members");
        box.Ok($"{Train} --text @text.tokens --teacher @both -o @from-ensemble");
        string Parse(string model) => box.Ok($"parse @dev.export --retag --to json --model @{model}").Output;

        Assert.Matches("networks +2", box.Ok("info @both").Output);
        Assert.NotEqual(Parse("first"), Parse("both"));
        Assert.Equal(Parse("from-members"), Parse("from-ensemble"));
        Assert.Contains(
            "both: is an ensemble",
            box.Run("train @dev.export --init @both -o @x").Error,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("@teacher -o @both", 2, "needs two or more models")]
    [InlineData("@teacher nl -o @both", 1, "nl: cannot be one of an ensemble")]
    [InlineData("@teacher @missing -o @both", 1, "missing: no such model file")]
    public void AnEnsembleNeedsModelsThatFitTogether(string arguments, int code, string message)
    {
        CommandOutcome outcome = box.Run($"ensemble {arguments}");

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("both", box.Files);
    }

    [Fact]
    public void CalibratingOnTreesThatAModelGetsWrongLowersItsConfidenceAndKeepsItsTrees()
    {
        string trees = Samples.Write(Format.Export.Writer, ToyTreebank.Make(300, seed: 4));
        box["other.export"] = trees.Replace("\tNP\t", "\tXP\t", StringComparison.Ordinal);
        box.Ok("calibrate @other.export --model @teacher -o @calibrated");

        Tree before = Parser.Load(box.PathOf("teacher")).Parse(Gold[0].Sentence);
        Tree after = Parser.Load(box.PathOf("calibrated")).Parse(Gold[0].Sentence);

        Assert.Equal(Samples.Show(before), Samples.Show(after));
        Assert.InRange(after.Confidence.Value, 0, before.Confidence.Value / 2);
    }

    [Fact]
    public void APretrainedEncoderLendsItsVectorsToANetworkOfAnotherSize()
    {
        box.Ok("pretrain @text.tokens --words 0 --hidden 128 -o @encoder");
        box.Ok($"train @train.export {Small} --vectors @encoder --epochs 1 -o @model");

        Assert.Matches("word vectors +[1-9]", box.Ok("info @model").Output);
    }

    [Fact]
    public void AResumedRunWithATeacherAndASideTaskGivesTheModelOfAnUnbrokenOne()
    {
        const string Train =
            $"train @train.export --dev @dev.export {Small} --epochs 4 "
            + "--teacher @teacher --text @text.tokens --side-task @side.conllu";
        box.Ok($"{Train} -o @whole --threads 1");
        Interrupter.TrainTwoEpochs(
            box,
            "layers=1",
            "hidden=64",
            "epochs=4",
            $"teacher={box.PathOf("teacher")}",
            $"text={box.PathOf("text.tokens")}",
            $"side-task={box.PathOf("side.conllu")}"
        );

        Assert.Contains(
            "resuming after epoch 2",
            box.Ok($"{Train} -o @broken --resume --threads 3").Error,
            StringComparison.Ordinal
        );
        Assert.Equal(File.ReadAllBytes(box.PathOf("whole")), File.ReadAllBytes(box.PathOf("broken")));
    }

    [Fact]
    public void ASideTaskLendsItsWordsAndLemmasButNotItsLabels()
    {
        box.Ok($"train @train.export {Small} --epochs 6 --side-task @side.conllu -o @model");
        Parser parser = Parser.Load(box.PathOf("model"));
        NeuralVocabulary vocabulary = ((NeuralEngine)parser.Engine).Network.Shape.Vocabulary;

        Tree tree = parser.Parse("Katzen hinter dem Garten").Single();

        Assert.DoesNotContain("NNS", vocabulary.Tagset.Tags.Names);
        Assert.DoesNotContain("nsubj", vocabulary.Functions.Names);
        Assert.Equal(["Katze", "hinter", "der", "Garten"], tree.Sentence.Tokens.Select(token => token.Lemma));
    }

    [Fact]
    public void DependenciesBecomeOnePhraseForEachHead()
    {
        SideTreebank side = SideTreebank.Read(box.PathOf("side.conllu"), new ReadOptions());

        Assert.Equal(
            [
                [1, 2, 2],
                [2, 2, 2],
            ],
            side.Dependencies.Select(tree => tree.Heads)
        );
        Assert.Equal(["det", "nsubj", "root"], side.Dependencies[0].Functions);
        Assert.Equal(
            [
                [],
                ["NNS"],
                ["VBP"],
            ],
            side.Dependencies[0].Spines.Select(spine => spine.LevelLabels)
        );
        Assert.Equal("Number=Plur 1", side.Sentences[0].Tokens[1].Morphology);
    }

    [Fact]
    public void AnAdaptedModelStartsAsItsOriginalThoughNewLabelsMoveItsColumns()
    {
        box["new.discbracket"] = "(ROOT (XP (ZZ 0=ach) (ART 1=der) (NN 2=Kater)))";
        box.Ok("train @new.discbracket --init @teacher --epochs 1 --rate 0.000001 -o @adapted");

        Assert.Equal(
            box.Ok("parse @dev.export --retag --model @teacher --to export").Output,
            box.Ok("parse @dev.export --retag --model @adapted --to export").Output
        );
    }

    [Fact]
    public void AnAdaptedModelLearnsNewWordsAndLabelsAndKeepsTheOld()
    {
        const string Tree = "(ROOT (S (NP (PPER 0=sie)) (VVFIN 1=schläft) (AVP (ADV 2=sehr) (ADV 3=gut))) ($. 4=.))\n";
        box["new.discbracket"] = string.Concat(Enumerable.Repeat(Tree, 20));

        box.Ok("train @new.discbracket @dev.export --init @teacher --rate 0.002 -o @adapted");

        Assert.Equal(Tree, box.Ok("parse --model @adapted", "sie schläft sehr gut .").Output);
        Assert.InRange(Score("adapted").Brackets.F1, 90, 100);
    }

    [Fact]
    public void ABuiltInModelCanBeAdapted()
    {
        box["new.discbracket"] = "(ROOT (SMAIN (vnw 0=Zij) (ww 1=leest)) (let 2=.))";
        box.Ok("train @new.discbracket --init nl --epochs 1 -o @adapted");

        const string Text = "Daar heeft dhr. Jansen lang over nagedacht.";
        Assert.Equal(box.Ok("parse", Text).Output, box.Ok("parse --model @adapted", Text).Output);
    }

    [Fact]
    public void TheUntrainedLayersOfASideTaskAreNotTakenForDivergenceInAdaptation()
    {
        box["side.conllu"] = string.Concat(Enumerable.Repeat(Dependencies + "\n", 100));
        foreach (int seed in Enumerable.Range(1, 4))
        {
            box.Ok(
                $"train @train.export --init @teacher --side-task @side.conllu --epochs 1 --seed {seed} -o @adapted"
            );
        }

        Assert.InRange(Score("adapted").Brackets.F1, 90, 100);
    }

    [Theory]
    [InlineData("bert")]
    [InlineData("xlm-roberta")]
    public void AFineTunedTransformerIsOneFileThatCanBeAdaptedAgain(string kind)
    {
        ToyTransformer.WriteFolder(box.PathOf("encoder"), kind);
        box["train.export"] = Samples.Write(Format.Export.Writer, ToyTreebank.Make(150));
        box.Ok($"train @train.export --encoder @encoder {Small} --frozen-layers 1 --epochs 5 -o @model");
        Directory.Delete(box.PathOf("encoder"), recursive: true);
        box.Ok("train @dev.export --init @model --epochs 1 -o @adapted");

        Assert.Matches("word pieces +[1-9]", box.Ok("info @adapted").Output);
        Assert.InRange(Score("model").Brackets.F1, 90, 100);
        Assert.InRange(Score("adapted").Brackets.F1, 90, 100);
    }

    [Fact]
    public void AWholeWeightIsTheSameAsNamingATreebankThatOften()
    {
        box.Ok("train @train.export @dev.export --weights 1,2 --parser plcfrs -o @weighted");
        box.Ok("train @train.export @dev.export @dev.export --parser plcfrs -o @repeated");
        string Rules(string model)
        {
            box.Ok($"grammar export @{model} @rules @lexicon");
            return string.Join('\n', box["rules"].Split('\n').Order(StringComparer.Ordinal));
        }

        Assert.Equal(Rules("repeated"), Rules("weighted"));
    }

    [Fact]
    public void AnEpochDrawsEachTreeAsOftenAsItsWeightSays()
    {
        Tree[] trees = ToyTreebank.Make(400);
        TrainingRun training = new(trees, ToyParsers.Settings("neural", []))
        {
            TreeWeights = [.. Enumerable.Repeat(3.0, 100), .. Enumerable.Repeat(0.5, 300)],
        };
        using NeuralTrainingSet set = new(training, knownInputs: null, knownLabels: null);

        Assert.InRange(set.DrawBatches(1, new Rng(1)).Batches.Sum(batch => batch.Examples.Length), 425, 475);
        Assert.Equal(450, new WeightedTrees(trees, [.. training.TreeWeights]).Repeat().Trees.Length);
    }

    [Fact]
    public void TypingNoiseChangesWordsAndLeavesPhrases()
    {
        Tree tree = new HeadFinder(Gold).MarkHeads(Samples.Tree("(ROOT (S (NE 0=Anna) (VVFIN 1=liest)) ($. 2=.))"));
        Rng rng = new(1);

        Dictionary<string, int> counts = new(
            Enumerable.Range(0, 1000).CountBy(_ => Samples.Show(new TypingNoise(0.4).Apply(tree, rng)))
        );

        Assert.Equal(4, counts.Count);
        Assert.InRange(counts["(ROOT (S (NE 0=anna) (VVFIN 1=liest)) ($. 2=.))"], 280, 360);
        Assert.InRange(counts["(ROOT (S (NE 0=Anna) (VVFIN 1=liest)))"], 90, 150);
    }

    [Fact]
    public void CapitalsAreParsedAsLowerCaseAndKeptInTheOutput()
    {
        const string Lower = "daar heeft de minister van financiën lang over nagedacht .";
        Tree lower = BuiltInModels.Dutch.Parse(Lower).Single();
        Tree capitals = BuiltInModels.Dutch.Parse(Lower.ToUpperInvariant()).Single();

        Assert.Equal(lower.Score, capitals.Score);
        Assert.Equal(Lower.ToUpperInvariant(), capitals.Sentence.ToString());
        Assert.Equal("die straße", LetterCase.LowerIfAllCapitals(Samples.Sentence("DIE STRAßE")).ToString());
        Assert.Equal("die NATO", LetterCase.LowerIfAllCapitals(Samples.Sentence("die NATO")).ToString());
    }

    [Fact]
    public void LemmasAndSecondaryEdgesComeOutWhereTheTreebankHasThem()
    {
        static Tree Annotate(Tree tree)
        {
            TreeDraft draft = new(tree);
            draft.Words.ForEach(word =>
                word.Token = word.Token with { Lemma = word.Token.Tag == "ART" ? "der" : word.Token.Word }
            );
            if (draft.Phrases.Find(phrase => phrase.Label == "VP") is { } verbPhrase)
            {
                draft.Phrases.Find(phrase => phrase.Function == "SB").AddSecondaryEdge(verbPhrase, "SB");
            }

            return draft.ToTree();
        }

        Parser parser = ToyParsers.Load(
            ToyParsers.ToBytes(ToyParsers.Train("neural", [.. ToyTreebank.Make(150).Select(Annotate)]))
        );
        Tree[] gold = [.. Gold.Select(Annotate)];
        Sentence wronglyGiven = new([new Token("den") { Lemma = "x" }, new Token("Hund")]);

        EvaluationScores scores = EvaluationScores.Compute(
            gold,
            Gold.Select(tree => parser.Parse(tree.Sentence.WithoutTags()))
        );

        Assert.InRange(scores.Lemmas.Recall, 99, 100);
        Assert.InRange(scores.SecondaryEdges.F1, 90, 100);
        Assert.Equal("x", parser.Parse(wronglyGiven).Sentence.Tokens[0].Lemma);
        Assert.Equal("der", parser.Parse(wronglyGiven, new ParseOptions { Retag = true }).Sentence.Tokens[0].Lemma);
    }

    [Theory]
    [InlineData("--teacher @teacher", 2, "--teacher needs --text")]
    [InlineData("--text @text.tokens", 2, "--text needs --teacher")]
    [InlineData("--encoder-rate 0.1", 2, "--encoder-rate needs --encoder")]
    [InlineData("--init @teacher --hidden 64", 2, "--hidden cannot go with --init")]
    [InlineData("--init @teacher --frozen-layers 1", 2, "--frozen-layers is for a transformer")]
    [InlineData("--weights 1,2", 2, "--weights needs 1 number(s)")]
    [InlineData("--weights 0", 2, "a weight must be above 0")]
    [InlineData("--init @gap", 1, "gap: is a model of gap, and --init needs one of neural")]
    [InlineData("--encoder @teacher", 1, "teacher: is not an encoder from pretrain")]
    [InlineData("--encoder @missing", 1, "missing: no such")]
    [InlineData("--teacher nl --text @text.tokens", 1, "nl: cannot teach for this treebank")]
    [InlineData("--teacher @teacher --teacher @gap --text @text.tokens", 1, "gap: cannot be one of an ensemble")]
    [InlineData("--teacher @gap --teacher @teacher --text @text.tokens", 1, "gap: cannot be one of an ensemble")]
    [InlineData("--silver @text.tokens", 1, "--silver needs trees")]
    [InlineData("--silver @dev.export --teacher @teacher --text @text.tokens", 2, "--silver cannot go with --teacher")]
    [InlineData("--teacher @teacher --text @missing", 1, "missing: no such file")]
    [InlineData("--side-task @text.tokens", 1, "text.tokens:1: has neither a tree nor dependencies")]
    [InlineData("--side-task @cycle.conllu", 1, "cycle.conllu:1: its dependencies have a cycle")]
    [InlineData("--side-task @headless.conllu", 1, "headless.conllu:1: the head of word 3 must be 0 or")]
    public void AFaultIsReportedBeforeAnyTraining(string options, int code, string message)
    {
        ToyParsers.GetTrained("gap").Save(box.PathOf("gap"));
        box["cycle.conllu"] = Dependencies.Replace("0\troot", "2\troot", StringComparison.Ordinal);
        box["headless.conllu"] = Dependencies.Replace("0\troot", "_\troot", StringComparison.Ordinal);

        CommandOutcome outcome = box.Run($"train @train.export {options} -o @model");

        Assert.Equal(code, outcome.Code);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.DoesNotContain("epoch", outcome.Error, StringComparison.Ordinal);
    }

    private EvaluationScores Score(string model)
    {
        Parser parser = Parser.Load(box.PathOf(model));
        return EvaluationScores.Compute(Gold, Gold.Select(tree => parser.Parse(tree.Sentence.WithoutTags())));
    }
}
