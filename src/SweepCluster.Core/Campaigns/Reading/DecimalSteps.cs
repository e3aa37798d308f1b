using System.Globalization;
using System.Numerics;

namespace SweepCluster.Campaigns.Reading;

/// <summary>Counts in decimal, so that 0.1 + 2 × 0.1 is the 0.3 that a user would type.</summary>
internal sealed class DecimalSteps
{
    private readonly BigInteger _from;
    private readonly BigInteger _to;
    private readonly BigInteger _step;
    private readonly int _exponent;

    public DecimalSteps(double from, double to, double step)
    {
        (BigInteger Digits, int Exponent)[] parts = [Split(from), Split(to), Split(step)];
        _exponent = parts.Min(part => part.Exponent);
        var scaled = Array.ConvertAll(parts, part => part.Digits * BigInteger.Pow(10, part.Exponent - _exponent));
        (_from, _to, _step) = (scaled[0], scaled[1], scaled[2]);
    }

    /// <summary>0 if the step leads away from the end.</summary>
    public BigInteger Count => (_to - _from).Sign == -_step.Sign ? 0 : (_to - _from) / _step + 1;

    public double At(int index) => Join(_from + index * _step, _exponent);

    /// <summary>Value number <paramref name="index"/> of <paramref name="count"/>, evenly from end to end.</summary>
    public double Between(int index, int count)
    {
        const int guardDigits = 24;
        var weighted = (_from * (count - 1 - index) + _to * index) * BigInteger.Pow(10, guardDigits);
        return Join(weighted / (count - 1), _exponent - guardDigits);
    }

    private static double Join(BigInteger digits, int exponent) =>
        double.Parse(string.Create(CultureInfo.InvariantCulture, $"{digits}e{exponent}"), CultureInfo.InvariantCulture);

    private static (BigInteger, int) Split(double number)
    {
        var parts = Numbers.Format(number).Split('e');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var decimals = parts[0].IndexOf('.') is >= 0 and var point ? parts[0].Length - point - 1 : 0;
        return (BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture), exponent - decimals);
    }
}
