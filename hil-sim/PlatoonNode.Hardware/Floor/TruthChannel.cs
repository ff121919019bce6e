using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;

namespace PlatoonNode.Hardware.Floor;

/// <summary>
/// Stands in for the light of the range sensor: each virtual car tells the one behind where its rear bumper truly is, on a port
/// that no board has. A datagram is the time in µs of the computer's clock (i64), then the position and the speed (f64).
/// </summary>
internal sealed class TruthChannel
{
    private const int Size = 24;
    private const int MostDatagramsInTick = 256;

    private readonly byte[] _sent = new byte[Size];
    private readonly byte[] _received = new byte[Size + 1];
    private readonly IUdpReceiver _fromAhead;
    private readonly IUdpSender? _toBehind;
    private readonly double _aheadLagS;
    private (long TimeUs, double RearM, double SpeedMps) _ahead;

    /// <param name="aheadRearM">Where the car ahead stands until its process says otherwise.</param>
    public TruthChannel(Scenario scenario, int id, IUdpNetwork network, AddressPlan plan, double aheadRearM)
    {
        _fromAhead = network.Listen(ProvisionedCars.SparePort(plan, id));

        // On a track, the leader is behind the last car.
        int behind = (id + 1) % plan.Cars;
        _toBehind = behind > 0 || scenario.Track is not null ? network.SenderTo(plan.AddressOf(behind), ProvisionedCars.SparePort(plan, behind)) : null;
        _aheadLagS = scenario.Cars[(id + plan.Cars - 1) % plan.Cars].ScaleCar!.MotorLagS;
        _ahead = (0, aheadRearM, 0);
    }

    public void Tell(long timeUs, double rearM, double speedMps)
    {
        BitConverter.TryWriteBytes(_sent, timeUs);
        BitConverter.TryWriteBytes(_sent.AsSpan(8), rearM);
        BitConverter.TryWriteBytes(_sent.AsSpan(16), speedMps);
        _toBehind?.Send(_sent);
    }

    public (double RearM, double SpeedMps) Ahead(long timeUs)
    {
        for (int read = 0; read < MostDatagramsInTick && _fromAhead.Receive(_received) is >= 0 and int length; read++)
        {
            if (length == Size)
            {
                _ahead = (BitConverter.ToInt64(_received), BitConverter.ToDouble(_received, 8), BitConverter.ToDouble(_received, 16));
            }
        }

        // v(t) = v·exp(−t/T), as with the motor off. Over a tick that is a straight line, and a car whose process has died rolls to rest.
        double left = Math.Exp(-Math.Max(0, Units.ToSeconds(timeUs - _ahead.TimeUs)) / _aheadLagS);
        return (_ahead.RearM + (_ahead.SpeedMps * _aheadLagS * (1 - left)), _ahead.SpeedMps * left);
    }
}
