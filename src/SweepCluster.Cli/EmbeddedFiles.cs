namespace SweepCluster.Cli;

/// <summary>The campaigns, templates and data that are built into the program.</summary>
internal static class EmbeddedFiles
{
    /// <summary>The names of those in a folder.</summary>
    public static IEnumerable<string> In(string folder) =>
        typeof(EmbeddedFiles)
            .Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(folder + "/", StringComparison.Ordinal))
            .Order();

    public static string Read(string name)
    {
        using var reader = new StreamReader(typeof(EmbeddedFiles).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
