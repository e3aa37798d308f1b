using System.Text.RegularExpressions;

namespace SweepCluster.OwnModels;

/// <summary>
/// A command line with {name} for each value. A value is put in once, and never read again as a template.
/// </summary>
internal sealed partial class CommandTemplate
{
    private readonly string[] _words;

    public CommandTemplate(string[] words)
    {
        _words = words;
        if (words.FirstOrDefault(word => Piece().Matches(word).Any(piece => piece.Length == 1)) is { } broken)
            throw new InputException($"{Wording.Quote(broken)} has a lone brace: write {{{{ or }}}} for a plain one");
    }

    public IEnumerable<string> Placeholders =>
        _words
            .SelectMany(word => Piece().Matches(word))
            .Select(piece => piece.Groups["name"])
            .Where(name => name.Success)
            .Select(name => name.Value)
            .Distinct();

    public IEnumerable<string> Parameters => Placeholders.Except(["seed", "replicate"]);

    public string[] Fill(Trial trial) => Array.ConvertAll(_words, word => Fill(word, trial));

    private static string Fill(string word, Trial trial) => Piece().Replace(word, piece => TextOf(piece, trial));

    private static string TextOf(Match piece, Trial trial) =>
        piece.Groups["name"] switch
        {
            { Success: false } => piece.Value[..1],
            { Value: "seed" } => Numbers.Format(trial.Seed),
            { Value: "replicate" } => Numbers.Format(trial.Replicate),
            var name => trial.Text(name.Value),
        };

    [GeneratedRegex(@"\{\{|\}\}|\{(?<name>[^{}]*)\}|[{}]")]
    private static partial Regex Piece();
}
