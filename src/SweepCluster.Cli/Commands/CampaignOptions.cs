using System.CommandLine;
using SweepCluster.Campaigns;
using SweepCluster.Campaigns.Reading;
using SweepCluster.Models;

namespace SweepCluster.Cli.Commands;

/// <summary>The options of every command that reads a campaign file.</summary>
internal static class CampaignOptions
{
    public static Argument<string> File { get; } = new("CAMPAIGN") { Description = "The campaign's TOML file" };

    public static Option<string[]> Set { get; } =
        new("--set")
        {
            HelpName = "KEY=VALUE",
            Description = "Change a parameter, the seed, or a key such as ensemble.replicates; repeatable",
        };

    public static Option<string?> Out { get; } =
        Subcommand.Text("--out", "DIR", "The results folder [default: results/<name>]");

    public static Campaign Read(ParseResult parsed) =>
        CampaignReader.Read(
            CampaignText.Read(parsed.GetRequiredValue(File), parsed.GetValue(Set) ?? []),
            BuiltInModels.All
        );

    public static string Folder(ParseResult parsed, string name) =>
        parsed.GetValue(Out) switch
        {
            "" => throw new InputException("--out needs the name of a folder"),
            { } file when System.IO.File.Exists(file) => throw new InputException(
                $"--out {file}: this is a file, not a folder"
            ),
            var folder => folder ?? Path.Combine("results", name),
        };

    /// <summary>
    /// The command that gives the same results: the campaign and its changes, and nothing of where it ran.
    /// </summary>
    public static string Reproduction(Campaign campaign) =>
        string.Join(
            ' ',
            campaign
                .Source.Settings.SelectMany(setting => new[] { "--set", setting })
                .Prepend(campaign.Source.Path)
                .Select(Wording.ForShell)
                .Prepend("sweepcluster run")
        );
}
