using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Sim.Radio;

/// <summary>The way from one car to another, with its own random losses and delays.</summary>
internal sealed class Link(Inbox to, LinkQuality quality, SeededRandom random)
{
    private readonly long _delayUs = Units.ToUs(quality.DelayS);
    private readonly long _jitterUs = Units.ToUs(quality.JitterS);
    private readonly double _loss = quality.Loss;
    private SeededRandom _random = random;
    private bool _inOutage;
    private double _switchS = double.NaN;

    public void Carry(byte[] packet, long nowUs)
    {
        // Before time zero nothing is lost, so that every run starts with its cars ready.
        if (_loss > 0 && nowUs >= 0 && Loses(nowUs))
        {
            to.Lost++;
            return;
        }

        long jitterUs = _jitterUs == 0 ? 0 : Units.Nearest(_random.NextWithin(_jitterUs));
        to.Add(packet, nowUs + Math.Max(0, _delayUs + jitterUs));
    }

    /// <summary>Bursts are Gilbert's model: outages and clear spells of exponential lengths, in the proportion that gives the loss.</summary>
    private bool Loses(long nowUs)
    {
        if (quality.BurstS == 0 || _loss >= 1)
        {
            return _random.NextUnit() < _loss;
        }

        // The process has no memory, so after a long silence it may be drawn afresh.
        double nowS = Units.ToSeconds(nowUs);
        if (!(nowS - _switchS < 20 * quality.BurstS))
        {
            _inOutage = _random.NextUnit() >= _loss;
            _switchS = nowS;
        }

        while (_switchS <= nowS)
        {
            _inOutage = !_inOutage;
            _switchS += _random.NextExponential(_inOutage ? quality.BurstS : quality.BurstS * (1 - _loss) / _loss);
        }

        return _inOutage;
    }
}
