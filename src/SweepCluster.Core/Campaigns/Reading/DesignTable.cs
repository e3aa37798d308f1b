using System.Text.RegularExpressions;
using SweepCluster.Campaigns.Toml;
using SweepCluster.Formulas;
using SweepCluster.Tables;
using Sylvan.Data.Csv;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Reads a table of points as spreadsheets save it, and asks wherever it would have to guess.</summary>
internal sealed partial class DesignTable(string path, string text, ParameterNames names, Problems problems)
{
    private const int LinesToLookAt = 50;

    private char _delimiter;

    public Design? Read()
    {
        var before = problems.Count;
        _delimiter = FindDelimiter();
        try
        {
            var head = Rows(_delimiter).Take(LinesToLookAt).ToList();
            if (head.Count < 2)
                throw new InputException(
                    $"{path}: it needs a header that names the parameters, and a row for each point"
                );

            var (line, header) = FindHeader(head);
            var first = Array.FindIndex(header, cell => cell.Length > 0);
            var parameters = header[first..].Select(cell => names.Claim(cell, new Origin(path, line))).ToArray();
            if (parameters.Contains(null))
                return null;

            var rows = ReadRows(Rows(_delimiter).Where(row => row.Line > line), first, parameters!);
            if (rows.Count == 0 && problems.Count == before)
                problems.Add(new Origin(path, line), "there are no rows below this header");

            var kinds = parameters.Select(
                (_, column) =>
                    rows
                        .Keys.Select(row => FormulaChecker.KindOf(row[column]))
                        .DefaultIfEmpty()
                        .Aggregate(FormulaChecker.Either)
            );
            return new Design(parameters!, rows.Count, () => [.. rows.Keys.SelectMany(row => row)])
            {
                Kinds = [.. kinds],
            };
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            var row = error is CsvFormatException format
                ? format.RowNumber
                : ((CsvRecordTooLargeException)error).RowNumber;
            throw new InputException($"{new Origin(path, row)}: a quote is not closed, or the row is too long");
        }
    }

    /// <summary>Excel's "sep=" line if there is one; otherwise the first that makes a header of two names.</summary>
    private char FindDelimiter()
    {
        if (text.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && text is [_, _, _, _, var told, ..])
            return told is > ' ' and < '\x7F' and not '"' or '\t' ? told : ',';

        var lines = text[..Math.Min(text.Length, 1 << 16)]
            .Split('\n')
            .Where(line => line.Trim().Length > 0)
            .Take(LinesToLookAt)
            .Select(line => Quoted().Replace(line, "x"))
            .ToArray();
        var separating = "\t;|,".Where(mark => 2 * lines.Count(line => line.Contains(mark)) > lines.Length);
        var delimiter = separating.FirstOrDefault(',');

        // One column whose numbers have decimal commas: no line with a comma starts with a name.
        var onlyNumbersSplit = lines.Where(line => line.Contains(',')).All(line => CommaNumber().IsMatch(line.Trim()));
        return delimiter == ',' && onlyNumbersSplit ? ';' : delimiter;
    }

    /// <summary>The header is the first row as wide as most rows are. What stands above it is a title.</summary>
    private (int Line, string[] Cells) FindHeader(List<(int Line, string[] Cells)> head)
    {
        static int Filled(string[] cells) => cells.Count(cell => cell.Length > 0);
        var named = head.FindIndex(row => row.Cells.Where(cell => cell.Length > 0).All(names.IsKnown));
        if (named >= 0)
            return head[named];

        var width = head.CountBy(row => Filled(row.Cells)).MaxBy(count => (count.Value, count.Key)).Key;
        var wordsOnly = head.TakeWhile(row => !row.Cells.Any(cell => Numbers.TryParse(cell.Replace(',', '.'), out _)))
            .ToList();
        if (wordsOnly.Count == 0)
            throw new InputException(
                $"{new Origin(path, head[0].Line)}: a header that names the parameters must come first"
            );

        // Above a single column of numbers, a title is as wide as the header; the header is then the nearer one.
        var wide = wordsOnly.FindAll(row => Filled(row.Cells) >= width);
        return wide.Count == 0 || (width == 1 && wordsOnly.Count < head.Count) ? wordsOnly[^1] : wide[0];
    }

    private OrderedDictionary<Value[], int> ReadRows(
        IEnumerable<(int, string[])> rows,
        int first,
        Parameter[] parameters
    )
    {
        var found = new OrderedDictionary<Value[], int>(RowComparer.Instance);
        var cells = new DesignCells(_delimiter, text);
        (int Line, string[] Cells) last = (0, []);
        foreach (var (line, row) in rows.TakeWhile(_ => problems.HasRoom))
        {
            var (at, before) = (new Origin(path, line), problems.Count);
            last = (line, row);
            if (row.Length > first + parameters.Length || row.Take(first).Any(cell => cell.Length > 0))
            {
                var hint =
                    _delimiter == ',' ? "; if the commas are decimal ones, save it with semicolons between cells" : "";
                problems.Add(at, $"this row has more cells than the header has names{hint}");
                continue;
            }

            Value[] values =
            [
                .. parameters.Select((p, i) => cells.Read(p, row.ElementAtOrDefault(first + i) ?? "", at, problems)),
            ];
            if (problems.Count == before && !found.TryAdd(values, line))
                problems.Add(at, $"this row repeats line {found[values]}: use replicates to repeat a point");
        }

        Value[] lastRow = [.. parameters.Select((_, i) => cells.Guess(last.Cells.ElementAtOrDefault(first + i) ?? ""))];
        TotalRow.Check(
            [.. found.Where(row => row.Value != last.Line).Select(row => row.Key)],
            lastRow,
            new Origin(path, last.Line),
            problems
        );
        return found;
    }

    /// <summary>The rows that hold anything, trimmed, without their empty cells at the end.</summary>
    private IEnumerable<(int Line, string[] Cells)> Rows(char delimiter)
    {
        if (
            text.AsSpan().Count('\n') > Limits.Points
            && text.AsSpan().Trim().Count('\n') > Limits.Points + LinesToLookAt
        )
            throw new InputException(
                $"{path}: it has more rows than the limit of {Wording.Count(Limits.Points, "point")}"
            );

        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
            Comment = Csv.NoComments,
            MaxBufferSize = Limits.MiB,
        };

        // A mark before each line keeps the reader from skipping empty ones, so that line numbers stay true.
        using var csv = CsvDataReader.Create(new StringReader(EmptyLine().Replace(text, " ")), options);
        for (var line = 1; csv.Read(); line++)
        {
            string[] cells = [.. Enumerable.Range(0, csv.RowFieldCount).Select(i => Unquote(csv.GetString(i).Trim()))];
            var used = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
            if (used.Length > 0 && !(line == 1 && used[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)))
                yield return (line, used);

            line += cells.Sum(cell => cell.AsSpan().Count('\n'));
        }
    }

    // After ", " a quote does not open a cell, by the letter of CSV; people write it all the same.
    private static string Unquote(string cell) =>
        cell is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner : cell;

    [GeneratedRegex("\"[^\"]*\"")]
    private static partial Regex Quoted();

    [GeneratedRegex(@"^[-+]?\d+,\d+([eE][-+]?\d+)?$")]
    private static partial Regex CommaNumber();

    [GeneratedRegex("^(?=\n)", RegexOptions.Multiline)]
    private static partial Regex EmptyLine();
}
