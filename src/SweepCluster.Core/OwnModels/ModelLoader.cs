using SweepCluster.Trials;

namespace SweepCluster.OwnModels;

internal static class ModelLoader
{
    /// <summary>A way to make the instance of the model that each thread needs.</summary>
    /// <param name="files">The folder that holds the shipped files.</param>
    public static Func<IModel> Load(ModelSource source, string files, IReadOnlyList<IModel> builtIn) =>
        source switch
        {
            ProgramSource program => () => new ProgramModel(program, files),
            AssemblySource assembly => ModelAssembly.Load(assembly, files),
            BuiltInSource wanted => builtIn.FirstOrDefault(model => model.Name == wanted.Model) switch
            {
                { } model when model.Version == wanted.Version => () => model,
                var other => throw new SweepException(
                    $"the campaign needs {wanted.Identity}, and this worker has "
                        + (other is null ? "no such model" : $"version {other.Version}")
                ),
            },
            _ => throw new ArgumentOutOfRangeException(nameof(source)),
        };
}
