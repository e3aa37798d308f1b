using SweepCluster.Campaigns.Toml;
using SweepCluster.OwnModels;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads <c>model = "name"</c>, or the [model] of a user's own.</summary>
internal sealed class ModelReader(Section root, string folder, Problems problems)
{
    private static readonly string[] Kinds = ["command", "function", "assembly", "equations"];

    public static readonly string[] Keys =
    [
        .. Kinds,
        .. ProgramReader.Keys,
        "class",
        "files",
        "version",
        "retries",
        "cores",
        "memory",
        "gpus",
    ];

    public ChosenModel? Read(IReadOnlyList<IModel> models)
    {
        var known = models.Select(model => model.Name).ToArray();
        if (!root.Has("model"))
            root.Complain(
                "model",
                "the campaign names no model: add model = \"NAME\", or a [model] table for your own"
            );
        else if (root["model"] is TableNode)
            return ReadOwn(root.Inner("model", Keys)!);
        else if (root.Text("model") is not { } name)
            return null;
        else if (models.FirstOrDefault(model => model.Name == Names.Find(name, known)) is { } model)
            return new ChosenModel(new BuiltInSource(model.Name, model.Version), model, root["model"]!.Origin);
        else
            root.Complain("model", Wording.Unknown("model", name, known));
        return null;
    }

    private static ChosenModel? ReadAssembly(Section section, ModelFiles files)
    {
        foreach (var key in ProgramReader.Keys.Append("gpus").Where(section.Has))
            section.Complain(key, $"{key} goes with a command; a .NET model runs inside the worker");
        if (section.Text("assembly") is not { } written)
            return null;

        var path = files.Add(written, "; build it first");
        foreach (var dependency in ModelAssembly.Dependencies(files.Folder, path))
            files.Add(dependency);
        var source = new AssemblySource(path, section.Text("class") ?? "");
        return new ChosenModel(source, ModelAssembly.Load(source, files.Folder)(), section["assembly"]!.Origin);
    }

    private static Needs ReadNeeds(Section section)
    {
        var memory = section["memory"] is ScalarNode written ? Sizes.Parse(written.Value.ToString()) : null;
        if (section.Has("memory") && memory is null)
            section.Complain("memory", $"memory must be {Sizes.Examples}, not {section["memory"]}");
        return new Needs(
            (int?)section.Whole("cores", 1, Limits.Threads),
            memory ?? 0,
            (int)(section.Whole("gpus", 0, 64) ?? 0)
        );
    }

    private ChosenModel? ReadEquations(Section section)
    {
        foreach (var key in Keys.Except(Kinds).Where(section.Has))
            section.Complain(key, $"{key} goes with a program; equations run inside the worker");
        return section.Text("equations") is null
            ? null
            : new EquationsReader((ScalarNode)section["equations"]!, problems).Read();
    }

    private ChosenModel? ReadOwn(Section section)
    {
        if (Kinds.Where(section.Has).ToArray() is not [var kind])
        {
            problems.Add(section.Origin, $"[model] needs exactly one of {Wording.Either(Kinds)}");
            return null;
        }

        if (kind == "equations")
            return ReadEquations(section);

        var files = new ModelFiles(folder);
        var program = kind == "assembly" ? null : new ProgramReader(section, files, problems);
        section.EachText("files", path => files.Add(path));
        if (program is not null && section.Has("class"))
            section.Complain("class", $"class goes with an assembly, not with a {kind}");
        if (section["version"] is not (null or ScalarNode))
            section.Complain("version", "version must be a text, such as \"2\"");

        var (retries, needs, version) = (
            (int)(section.Whole("retries", 0, 100) ?? 0),
            ReadNeeds(section),
            (section["version"] as ScalarNode)?.Value.ToString()
        );
        return section.Attempt(kind, () =>
            (program?.Read() ?? ReadAssembly(section, files)) is { } chosen
                ? chosen with
                {
                    Source = chosen.Source with
                    {
                        Files = files.Hash(),
                        FilesVersion = version,
                        Retries = retries,
                        Needs = needs,
                    },
                }
                : null
        );
    }
}
