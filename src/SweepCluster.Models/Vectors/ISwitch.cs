namespace SweepCluster.Models.Vectors;

/// <summary>A choice made when a kernel is compiled, so that its loop does not test it.</summary>
internal interface ISwitch
{
    static abstract bool On { get; }
}

internal readonly struct Yes : ISwitch
{
    public static bool On => true;
}

internal readonly struct No : ISwitch
{
    public static bool On => false;
}
