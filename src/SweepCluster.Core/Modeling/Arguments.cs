using System.Runtime.CompilerServices;

namespace SweepCluster;

/// <summary>The value of each parameter, defaults included.</summary>
public class Arguments
{
    /// <summary>The union of the names' marks, which tells at once that most other names are not among them.</summary>
    private readonly ulong _marks;

    internal Arguments(string[] names, Value[] values)
    {
        (Names, Values) = (names, values);
        foreach (var name in names)
            _marks |= MarkOf(name);
    }

    internal string[] Names { get; }
    internal Value[] Values { get; }

    internal Value this[string name] =>
        IndexOf(name) is >= 0 and var index
            ? Values[index]
            : throw new ArgumentException($"there is no parameter {Wording.Quote(name)}");

    /// <summary>Whether the parameter has a value.</summary>
    public bool Has(string name) => IndexOf(name) >= 0;

    /// <summary>The value of a parameter declared with <see cref="Parameter.Number"/>.</summary>
    public double Number(string name) => this[name].Number;

    /// <summary>The value of a parameter declared with <see cref="Parameter.Integer"/>.</summary>
    public long Integer(string name) => (long)this[name].Number;

    /// <summary>The value of a parameter declared with <see cref="Parameter.Flag"/>.</summary>
    public bool Flag(string name) => this[name].Number != 0;

    /// <summary>The value of a parameter declared with <see cref="Parameter.Text"/>.</summary>
    public string Text(string name) => this[name].ToString();

    /// <summary>A copy in which one parameter is changed or added.</summary>
    internal Arguments With(string name, double number)
    {
        var index = IndexOf(name);
        if (index < 0)
            return new Arguments([.. Names, name], [.. Values, Value.Of(number)]);

        Value[] values = [.. Values];
        values[index] = Value.Of(number);
        return new Arguments(Names, values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong MarkOf(string name) => name.Length == 0 ? 1 : 1UL << (name[^1] + 11 * name.Length);

    private int IndexOf(string name)
    {
        if ((_marks & MarkOf(name)) == 0)
            return -1;

        // A model asks with the very literals that it declared, and a trial may take only a microsecond.
        var names = Names;
        for (var i = 0; i < names.Length; i++)
        {
            if (ReferenceEquals(names[i], name))
                return i;
        }

        return Array.IndexOf(names, name);
    }
}
