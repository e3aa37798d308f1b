using System.Buffers;
using System.Text;

namespace SweepCluster.Tables;

/// <summary>Writes a table as UTF-8 with LF, in the invariant culture.</summary>
internal static class Csv
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\n\r\t");

    public static void Write(Table table, Stream stream)
    {
        using var csv = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);
        csv.Write(string.Join(',', table.Columns.Select(column => Cell(column.Name))) + "\n");
        Span<char> digits = stackalloc char[Numbers.MaxLength];
        var (latest, length) = (double.NaN, 0);
        foreach (var row in table.Rows)
        {
            for (var i = 0; i < row.Length; i++)
            {
                if (!row[i].IsNumber)
                {
                    csv.Write(Cell(row[i].ToString()));
                }
                else if (row[i].Number is var number && double.IsFinite(number))
                {
                    // After a single trial, the mean, the least and the greatest are one number.
                    if (number != latest)
                        (latest, length) = (number, Numbers.Format(number, digits));

                    csv.Write(digits[..length]);
                }

                csv.Write(i + 1 < row.Length ? ',' : '\n');
            }
        }
    }

    /// <summary>Text that a spreadsheet would take for a formula gets an apostrophe before it.</summary>
    private static string Cell(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] || text is ['\t' or '\r', ..])
            text = "'" + text;

        return text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
