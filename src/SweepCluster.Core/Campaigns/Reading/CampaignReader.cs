using SweepCluster.Campaigns.Toml;
using SweepCluster.Equations;
using SweepCluster.OwnModels;
using SweepCluster.Tables;
using SweepCluster.Trials;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads and checks a campaign, and throws all of its problems at once.</summary>
internal sealed class CampaignReader
{
    public static readonly string[] Keys =
    [
        "name",
        "model",
        "seed",
        "parameters",
        "grid",
        "measures",
        "trace",
        "ensemble",
        "design",
        "refine",
        .. QuestionReader.Tables,
        "fit",
        "figure",
    ];

    public static readonly string[] EnsembleKeys =
    [
        "replicates",
        "average_over",
        "skip_invalid",
        "common_seeds",
        "keep_trials",
        "target_se",
        "min_replicates",
        "quantiles",
    ];

    public static readonly string[] RefineKeys = ["axis", "measure", "jump", "resolution"];

    private const int DefaultMinReplicates = 64;

    private readonly Problems _problems = new();
    private readonly CampaignText _source;
    private readonly Section _root;
    private readonly Section _ensemble;

    private CampaignReader(CampaignText source)
    {
        if (source.IsEncodingGuessed)
            EncodingCheck.Run(
                source.Path,
                Names.WithoutComments(source.Text),
                _ => "save it with the encoding UTF-8",
                _problems
            );

        var tree = TomlTree.Parse(Names.QuoteGreekKeys(source.Text), source.Path);
        foreach (var setting in source.Settings)
            SetOption.Apply(tree, setting);

        _source = source;
        _root = new Section(tree, _problems, Keys);
        _ensemble = _root.Inner("ensemble", EnsembleKeys) ?? new Section(new TableNode(tree.Origin), _problems);
    }

    private Origin ParametersOrigin => _root["parameters"]?.Origin ?? _root.Origin;

    /// <param name="models">Those that <c>model = "name"</c> can name.</param>
    public static Campaign Read(CampaignText source, IReadOnlyList<IModel> models) =>
        new CampaignReader(source).Read(models);

    private Campaign Read(IReadOnlyList<IModel> models)
    {
        var name = ReadName();
        var seed = _root.Whole("seed", long.MinValue) ?? 0;
        var chosen = new ModelReader(_root, _source.Folder, _problems).Read(models);
        var declared = chosen?.Model.Parameters ?? [];
        var names = new ParameterNames(declared, chosen is null ? [] : chosen.Undeclared?.ToArray(), _problems);
        var forms = ReadParameters(names);
        var questions = new QuestionReader(_root, _problems);
        var design = questions.IsAsked
            ? questions.ReadDesign(forms, seed)
            : new DesignReader(_root, _source, names, _problems).Read(forms, seed);
        var rules = new RuleReader(forms, design, declared, areNamesComplete: _problems.Count == 0, _problems);
        if (names.AreComplete)
        {
            names.RequireThoseWithoutDefault(ParametersOrigin);
            chosen?.Check(names.All, rules, _problems);
        }

        var builder = new GridBuilder(forms, design, rules, _root.Inner("grid", GridBuilder.Keys), _problems);
        var trialSpec = chosen is null ? null : ReadTrialSpec(chosen, seed, builder, forms, rules);
        if (trialSpec?.Model is EquationsSource(var system))
            chosen = chosen! with { Model = new EquationsModel(system, trialSpec) };
        var measures = trialSpec?.MeasuresOf(chosen!.Model) ?? [];
        var lookup = new NameLookup(builder, names, measures, _ensemble, _problems);
        var (ensemble, search) = (ReadEnsemble(lookup), questions.ReadSearch(rules, lookup, measures));
        var skipInvalid = _ensemble.Flag("skip_invalid") ?? false;
        var grid = builder.Build(lookup.Averaged, ensemble.Replicates, _ensemble["replicates"]?.Origin ?? _root.Origin);
        var refine = ReadRefine(builder, lookup);
        var outputs = new OutputReader(_root, lookup, trialSpec, ensemble, _problems);
        var (fits, figures) = (outputs.ReadFits(), outputs.ReadFigures());
        var needsTrials = ensemble.Quantiles.Length > 0 || figures.OfType<DistributionSpec>().Any();
        if (needsTrials && _ensemble.Flag("keep_trials") is false)
            _ensemble.Complain(
                "keep_trials",
                "quantiles and figures of distributions need the trials: remove keep_trials = false"
            );
        _problems.ThrowIfAny();

        if (chosen!.Source is ProgramSource)
            chosen = chosen with { Model = new ProgramModel(trialSpec!, _source.Folder) };
        var plan = new Plan(
            name,
            trialSpec! with
            {
                KeepTrials = trialSpec.KeepTrials || needsTrials,
            },
            grid!,
            ensemble,
            refine,
            measures
        )
        {
            Search = search,
        };

        // A search applies where to each point that it tries; the grid has only the middle of its ranges.
        if (search is null || builder.Where is null)
            plan = plan with
            {
                Grid = new GridScreen(plan, chosen!, builder, skipInvalid, ParametersOrigin, _problems).Screened(),
            };
        _problems.ThrowIfAny();
        return new Campaign(_source, plan, chosen!.Model, fits, figures)
        {
            Warnings = _problems.Warnings,
            Sensitivity = questions.Sensitivity,
        };
    }

    private TrialSpec ReadTrialSpec(
        ChosenModel chosen,
        long seed,
        GridBuilder builder,
        List<ParameterForm> forms,
        RuleReader rules
    )
    {
        var commonSeeds = _ensemble.Flag("common_seeds") ?? false;
        var keepTrials = _ensemble.Flag("keep_trials") ?? chosen.Source.IsUsersCode;
        Column[] columns = [.. builder.Columns.Select(parameter => new Column(parameter.Name, parameter.Default))];
        Draw[] draws = [.. forms.OfType<DrawnForm>().Select(form => form.Draw)];
        var traces = new TraceReader(_root, chosen, Path.GetDirectoryName(_source.Path) ?? "", _problems).Read();
        var (formulas, searches) = rules.AreNamesComplete
            ? new MeasureReader(_root, chosen, rules, traces, _problems).Read()
            : ([], []);
        var helpers = rules
            .ForGrid.Concat(rules.ForTrials)
            .SelectMany(rule => rule.Uses)
            .Union(formulas.SelectMany(measure => measure.Formula.Names));
        if (chosen.Source is EquationsSource(var system))
            new EquationNames(system, rules, _problems).WarnOfUnused(forms, helpers, chosen.Model);
        return new TrialSpec(chosen.Source, seed, commonSeeds, keepTrials, columns, draws)
        {
            Rules = [.. rules.ForTrials],
            Measures = formulas,
            Searches = searches,
            Traces = traces,
            Helpers = chosen.Source is ProgramSource { Function: not null } ? [.. helpers] : [],
        };
    }

    private string ReadName()
    {
        var name = _root.Text("name") ?? Path.GetFileNameWithoutExtension(_source.Path);
        if (!Names.SuitsAFile(name))
            _root.Complain("name", $"the name {Wording.Quote(name)} must suit a folder: no slashes, up to 100 letters");

        return name;
    }

    private List<ParameterForm> ReadParameters(ParameterNames names)
    {
        var forms = new List<ParameterForm>();
        bool IsGroup(string name, TableNode table) => !table.HasAny(FormReader.Keys) && !names.IsKnown(name);
        foreach (var (key, node) in _root.Table("parameters")?.Flattened(IsGroup) ?? [])
        {
            if (
                names.Claim(key, node.Origin) is { } parameter
                && new FormReader(parameter, node, _problems).Read() is { } form
            )
                forms.Add(form);
        }

        return forms;
    }

    private Ensemble ReadEnsemble(NameLookup lookup)
    {
        var targets = new List<Target>();
        foreach (var (key, node) in _ensemble.Table("target_se")?.Flattened((_, _) => true) ?? [])
        {
            if (node is not ScalarNode { Number: > 0 and { } error })
                _problems.Add(node.Origin, $"the target for {Wording.Quote(key)} must be a number above 0, not {node}");
            else if (lookup.Measure(key, node.Origin) is { } measure)
                targets.Add(new Target(measure, error));
        }

        if (_ensemble.Has("target_se") && !_ensemble.Has("replicates"))
            _ensemble.Complain("target_se", "target_se needs replicates, the most that a point may have");

        var replicates = _ensemble.Whole("replicates", 1) ?? 1;
        var fewest = _ensemble.Whole("min_replicates", 2, Limits.Trials) ?? DefaultMinReplicates;
        List<Node> levels = _ensemble["quantiles"] switch
        {
            null => [],
            ListNode list => list.Items,
            var single => [single],
        };
        foreach (var level in levels.Where(level => level is not ScalarNode { Number: >= 0 and <= 1 }))
            _problems.Add(level.Origin, $"quantiles must be numbers from 0 to 1, as in [0.05, 0.5, 0.95], not {level}");
        return new Ensemble(replicates, fewest, [.. targets])
        {
            Quantiles =
            [
                .. levels.Select(level => (level as ScalarNode)?.Number ?? 0).DistinctBy(ResultTables.SuffixOf),
            ],
        };
    }

    private Refine? ReadRefine(GridBuilder builder, NameLookup lookup)
    {
        if (_root.Inner("refine", RefineKeys) is not { } section)
            return null;

        section.Require("[refine]", RefineKeys);
        var (jump, resolution) = (section.Positive("jump"), section.Positive("resolution"));
        if (
            (lookup.Column(section, "axis", numeric: true), lookup.Measure(section, "measure"))
            is not
            ({ } column, { } measure)
        )
        {
            return null;
        }

        var parameter = builder.Columns[column];
        if (builder.FormOf(column) is not ValuesForm { Count: > 1 } axis)
            section.Complain("axis", $"to be refined, {parameter.Name} must be an axis of at least two values");
        else if (builder.GroupOf(axis).Length > 1)
            section.Complain(
                "axis",
                $"{parameter.Name} moves together with another axis, so it cannot be refined; a formula could derive that one"
            );
        else if (!IsSorted(axis))
            section.Complain("axis", $"to be refined, the values of {parameter.Name} must be in order");

        return new Refine(column, measure, jump ?? 0, resolution ?? 0, builder.FormOf(column)?.IsWhole ?? false);
    }

    private static bool IsSorted(ValuesForm axis) =>
        Enumerable
            .Range(1, axis.Count - 1)
            .Where(i => axis.At(i) != axis.At(i - 1))
            .Select(i => axis.At(i).Number > axis.At(i - 1).Number)
            .Distinct()
            .Count() == 1;
}
