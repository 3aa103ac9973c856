using Espalier.Parsers;

namespace Espalier;

/// <summary>The options that the transition-based parsers share. Immutable and thread-safe.</summary>
public abstract record TransitionOptions : FamilyOptions
{
    private protected TransitionOptions() { }

    /// <summary>How many passes training makes over the treebank.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Epochs
    {
        get;
        init => field = TypedSetting.Check(Setting.Epochs, value);
    }

    /// <summary>By how many updates' worth the gold derivation must win in training.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public int? Margin
    {
        get;
        init => field = TypedSetting.Check(Setting.Margin, value);
    }

    /// <summary>
    /// A feature whose weights are all smaller than this is left out, for a smaller and faster model.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The value is out of range.</exception>
    public double? Prune
    {
        get;
        init => field = TypedSetting.Check(Setting.Prune, value);
    }

    /// <summary>A file of word clusters, which become part of the model.</summary>
    /// <exception cref="ArgumentException">The value is empty.</exception>
    public string? ClustersPath
    {
        get;
        init => field = TypedSetting.Check(Setting.Clusters, value);
    }

    internal override IEnumerable<TypedSetting> Settings =>
        [
            .. base.Settings,
            new(Setting.Epochs, nameof(Epochs), Epochs),
            new(Setting.Margin, nameof(Margin), Margin),
            new(Setting.Prune, nameof(Prune), Prune),
            new(Setting.Clusters, nameof(ClustersPath), ClustersPath),
        ];
}
