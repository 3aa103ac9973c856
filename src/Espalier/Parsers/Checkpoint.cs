using System.IO.Hashing;
using System.Text;
using Espalier.Formats;
using Espalier.IO;
using Espalier.Models;

namespace Espalier.Parsers;

/// <summary>A trainer whose state between two epochs can be stored.</summary>
internal interface IResumable
{
    void Save(ModelWriter writer);

    void Restore(ModelReader reader);

    /// <summary>Reads a parser of the trainer's family.</summary>
    Engine LoadEngine(ModelReader reader);
}

/// <summary>A learner's numbers have run away, and no later epoch can be of use.</summary>
internal sealed class DivergenceException : Exception;

/// <summary>The file in which a run keeps its state after each epoch. It has the envelope of a model.</summary>
internal sealed class Checkpoint(string path, Training training)
{
    public const string Extension = ".checkpoint";

    /// <summary>Stands where a model has the name of its family.</summary>
    public const string Kind = "checkpoint";

    private readonly string fingerprint = FingerprintOf(training);

    /// <summary>Stores the number of epochs done, the best parser so far with its epoch, and the trainer.</summary>
    public void Save(int epochs, int bestEpoch, Engine best, IResumable trainer)
    {
        ModelWriter writer = new();
        writer.Write(Kind);
        writer.Write(fingerprint);
        writer.Write(epochs);
        writer.Write(bestEpoch);
        best.Save(writer);
        trainer.Save(writer);
        using AtomicFile file = new(path);
        ModelFile.Write(file.Stream, writer.Bytes);
        file.Commit();
    }

    public (int Epochs, int BestEpoch, Engine Best) Restore(IResumable trainer)
    {
        ModelReader reader = ModelFile.Read(path).Body;
        if (reader.ReadString() != Kind || reader.ReadString() != fingerprint)
        {
            throw new Location(path).Error(
                "is not the checkpoint of a run with these trees and options; give the same ones, or leave out --resume to start anew"
            );
        }

        (int, int, Engine) state = (
            reader.ReadInt(1, int.MaxValue),
            reader.ReadInt(1, int.MaxValue),
            trainer.LoadEngine(reader)
        );
        trainer.Restore(reader);
        return state;
    }

    private static string FingerprintOf(Training training)
    {
        XxHash3 hash = new();
        StringBuilder text = new(string.Join(' ', training.Settings.Recorded) + $" {training.Trees.Count}");
        foreach (Tree tree in training.Trees.Concat(training.Dev))
        {
            Format.Export.Writer.Write(tree, 0, text);
            hash.Append(Encoding.UTF8.GetBytes(text.ToString()));
            text.Clear();
        }

        foreach (string file in training.Settings.Files)
        {
            using FileStream stream = InputText.OpenFile(file);
            hash.Append(stream);
        }

        return Convert.ToHexString(hash.GetCurrentHash());
    }
}
