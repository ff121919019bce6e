using System.Runtime.CompilerServices;

namespace PlatoonNode.Cli.Pages.Runs;

/// <summary>The least and greatest value of a stretch of time, and which came later. Drawing both hides no peak.</summary>
internal struct Envelope
{
    public float Min;
    public float Max;
    private bool _minIsLater;

    public static Envelope Empty => new() { Min = float.PositiveInfinity, Max = float.NegativeInfinity };

    public readonly float Earlier => _minIsLater ? Max : Min;

    public readonly float Later => _minIsLater ? Min : Max;

    /// <summary>NaN changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(float value)
    {
        if (value < Min)
        {
            Min = value;
            _minIsLater = true;
        }

        if (value > Max)
        {
            Max = value;
            _minIsLater = false;
        }
    }

    /// <summary>Takes in the stretch that follows.</summary>
    public void Add(Envelope next)
    {
        if (next.Min <= next.Max)
        {
            Add(next.Earlier);
            Add(next.Later);
        }
    }
}
