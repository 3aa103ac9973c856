using Espalier.Serialization;

namespace Espalier.Learning.Linear;

/// <content>
/// A table in a model file: its scale, its number of features, the length of its pools, and then the features by
/// ascending key. A feature is the difference from the key before it, its number of weights, and the weights by
/// ascending class. A weight is the number of classes skipped since the weight before it, and its value.
/// </content>
internal sealed unsafe partial class WeightTable
{
    // Each of the four numbers of a feature with one weight takes at least a byte.
    private const int MinBytesPerFeature = 4;

    public static WeightTable Load(ModelReader reader, int classes)
    {
        reader.Require(classes <= MaxClasses);
        double scale = reader.ReadDouble();
        int featureCount = reader.ReadCount(MinBytesPerFeature);
        int poolLength = reader.ReadInt(0, int.MaxValue / 2);
        WeightTable table = new(classes, featureCount, scale);
        reader.Require(scale > 0 && poolLength <= (featureCount + 1L) * table.Width);
        table.rowPool.Reserve(poolLength);
        table.pairPool.Reserve(poolLength);

        var weights = new ClassWeight[classes];
        uint key = 0;
        for (int feature = 0; feature < featureCount; feature++)
        {
            uint keyDifference = reader.ReadUnsigned();
            uint weightCount = reader.ReadUnsigned();
            reader.Require(keyDifference > 0 && keyDifference <= uint.MaxValue - key);
            reader.Require(weightCount > 0 && weightCount <= classes);
            key += keyDifference;

            long @class = -1;
            for (int i = 0; i < weightCount; i++)
            {
                @class += 1L + reader.ReadUnsigned();
                reader.Require(@class < classes);
                weights[i] = new ClassWeight((int)@class, reader.ReadInt(-short.MaxValue, short.MaxValue));
            }

            table.InsertFeature(key, weights.AsSpan(0, (int)weightCount));
        }

        return table;
    }

    public void Save(ModelWriter writer)
    {
        writer.Write(Scale);
        writer.Write(FeatureCount);
        writer.Write(rowPool.Length + pairPool.Length);
        uint previousKey = 0;
        ForEachFeature(
            (key, weights) =>
            {
                writer.Write(key - previousKey);
                WriteWeights(writer, weights);
                previousKey = key;
            }
        );
    }

    private static void WriteWeights(ModelWriter writer, ReadOnlySpan<ClassWeight> weights)
    {
        writer.Write((uint)weights.Length);
        int previousClass = -1;
        foreach (ClassWeight weight in weights)
        {
            writer.Write((uint)(weight.Class - previousClass - 1));
            writer.Write(weight.Value);
            previousClass = weight.Class;
        }
    }
}
