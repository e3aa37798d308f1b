using SweepCluster.Campaigns.Toml;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Applies <c>--set KEY=VALUE</c> to the document, so that it is checked like the rest of it.</summary>
internal static class SetOption
{
    public static void Apply(TableNode root, string setting)
    {
        var origin = new Origin($"--set {Wording.Printable(Wording.Shorten(setting, 80))}");
        if (setting.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
            throw new InputException($"{origin}: write KEY=VALUE, as in --set c=0.2");

        var path = key.Split('.');
        if (path.Length == 1 && !IsTopLevel(root, key))
            path = ["parameters", key];

        Node parent = root;
        foreach (var step in path[..^1])
            parent = Child(parent, step, origin);

        var table = parent as TableNode ?? throw NoSuchPath(origin);
        table.Entries[Names.Find(path[^1], table.Entries.Keys) ?? Respelt(path[^1], table)] = Parse(value, origin);
    }

    /// <summary>A program may have a parameter called "name" or "model"; then that is meant.</summary>
    private static bool IsTopLevel(TableNode root, string key) =>
        Names.Find(key, ["seed", "name", "model"]) is not null
        && !(root.Entries.GetValueOrDefault("parameters") is TableNode named && named.Entries.ContainsKey(key));

    private static string Respelt(string key, TableNode table) =>
        table.Entries.Keys.FirstOrDefault(written => Names.Find(written, [key]) is not null) ?? key;

    private static Node Child(Node parent, string step, Origin origin)
    {
        if (parent is ListNode list && int.TryParse(step, out var index))
            return list.Items.ElementAtOrDefault(index) ?? throw NoSuchPath(origin);

        var entries = (parent as TableNode ?? throw NoSuchPath(origin)).Entries;
        var key = Names.Find(step, entries.Keys) ?? step;
        entries.TryAdd(key, new TableNode(origin));
        return entries[key];
    }

    private static InputException NoSuchPath(Origin origin) =>
        new($"{origin}: the campaign has no such table; [[figure]] and [[fit]] are numbered, as in figure.0.log");

    private static Node Parse(string value, Origin origin)
    {
        try
        {
            var entries = TomlTree.Parse($"value = {value}", _ => origin).Entries;
            return entries.Count == 1 ? entries["value"] : throw new InputException($"{origin}: give one value");
        }
        catch (InputException) when (value[0] is not ('[' or '{' or '"' or '\''))
        {
            return new ScalarNode(origin, Value.Of(value));
        }
    }
}
