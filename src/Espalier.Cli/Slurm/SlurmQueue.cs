using Espalier.Cli.Output;

namespace Espalier.Cli.Slurm;

/// <summary>
/// The jobs of a <see cref="JobFolder"/>, on whichever clusters they are. It notes those clusters in the folder's
/// clusters.json, so that a later command finds the jobs from any shell and any machine.
/// </summary>
internal sealed class SlurmQueue(JobFolder folder)
{
    private readonly SlurmClient slurm = new($"espalier-{RecordFile.ComputeFingerprint(folder.FullPath)}");

    /// <summary>The clusters that had jobs at the last listing, or have been given some since.</summary>
    private readonly SortedSet<string> clustersInUse = new(StringComparer.Ordinal);

    private string ClustersPath => Path.Join(folder.FullPath, "clusters.json");

    /// <summary>Lists the jobs that are waiting or running.</summary>
    public List<SlurmJob> ListJobs()
    {
        string[] clusters = RecordFile.TryRead<StoredClusters>(ClustersPath)?.Clusters ?? GuessClusters();
        List<SlurmJob> jobs = slurm.ListQueuedJobs(clusters);
        clustersInUse.Clear();
        clustersInUse.UnionWith(jobs.Select(job => job.Cluster));
        return jobs;
    }

    /// <summary>Submits a stage, to a given cluster or else to the one that its options choose.</summary>
    public (string Id, string Cluster) Submit(string stage, string[] options, string? cluster)
    {
        string[] allOptions = [.. ClusterOptions.ReadEnvironment(), .. options];
        (string Id, string Cluster) job = slurm.Submit(stage, allOptions, folder.ScriptPath, cluster);
        clustersInUse.Add(job.Cluster);
        RecordFile.Write(ClustersPath, new StoredClusters([.. clustersInUse]));
        return job;
    }

    public void Cancel(SlurmJob job) => slurm.Cancel(job.Stage, job.Cluster);

    /// <summary>Names a job for the user, with its cluster unless that is the local one.</summary>
    public string Describe(string id, string cluster) =>
        cluster == slurm.LocalCluster ? $"job {id}" : $"job {id} on {cluster}";

    /// <summary>
    /// Returns where the jobs of a folder without clusters.json, as earlier releases made it, may be.
    /// </summary>
    private string[] GuessClusters() =>
        [slurm.LocalCluster, .. ClusterOptions.FindIn([.. ClusterOptions.ReadEnvironment(), .. folder.Plan.Sbatch])];

    /// <summary>The contents of clusters.json.</summary>
    internal sealed record StoredClusters(string[] Clusters);
}
