namespace PlatoonNode.Hardware.Provisioning;

/// <summary>How much of each <see cref="Work"/> a tick does.</summary>
internal sealed class TickWork
{
    private readonly int[] _counts = new int[Enum.GetValues<Work>().Length];

    public int this[Work work]
    {
        get => _counts[(int)work];
        set => _counts[(int)work] = value;
    }

    /// <summary>The estimate on a stock image, by its name.</summary>
    public double Ms(string image) => Enum.GetValues<Work>().Sum(work => this[work] * WorkPrices.Us(work, image)) / 1000;

    public override string ToString() => string.Join(", ", Enum.GetValues<Work>().Where(work => this[work] > 0).Select(work => $"{work} {this[work]}"));
}
