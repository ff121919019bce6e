using PlatoonNode.Board.Service;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Hardware.BringUp;

/// <summary>
/// The steps in which the motor turns. A count that falls cannot tell a swapped motor from a swapped encoder, two swaps cancel,
/// and one channel has no direction at all. So the person says which way the wheels turned, and the encoder is judged by that.
/// </summary>
internal sealed class WheelSteps(CarOnStand car)
{
    private const int SpinMs = 1000;
    private const double RestS = 0.5;
    private const double SpinningDownS = 1;

    // A still wheel may stand on an edge, and a turning one goes much further than this.
    private const int MostCountsAtRest = 2;
    private const double LeastTravelM = 0.05;

    private (int Seen, int Counted, int Drift)? _spin;

    public StepResult Motor()
    {
        car.Permit("The wheels will spin for a second. Is the car on a stand, with them clear of the ground and of your hands?");
        int first = car.Read()[Gauge.EncoderCount];
        car.Wait(RestS);

        // A quarter of the way from the dead band to full duty.
        int dutyQ16 = Math.Min(Stand.MostDutyQ16, car.Config.DeadBandQ16 + ((Q16.One - car.Config.DeadBandQ16) / 4));
        int before = car.Hold(dutyQ16, car.Centred, SpinMs)[Gauge.EncoderCount];
        car.Wait((SpinMs / 1000.0) + SpinningDownS);
        int counted = car.Read()[Gauge.EncoderCount] - before;
        int seen = car.Ask<int>("Which way did the wheels turn? (forwards, backwards or none)", Cue.WatchWheels, line => line switch
        {
            "f" or "forward" or "forwards" => 1,
            "b" or "backward" or "backwards" => -1,
            "n" or "none" => 0,
            _ => null,
        });
        _spin = (seen, counted, before - first);
        return seen > 0 ? StepResult.Pass("It turns the wheels forwards.")
            : seen < 0 ? StepResult.Fail("The motor is swapped. Exchange its two wires.")
            : StepResult.Fail("It does not turn. Check the motor's supply, the driver, and the heartbeat's wire to the cut-off.");
    }

    public StepResult Encoder()
    {
        if (_spin is not (int seen and not 0, int counted, int drift))
        {
            return StepResult.Skipped("It needs wheels that have turned.");
        }

        double travelM = Math.Abs((double)counted) * car.Config.MetresPerCountQ32 / Q16.One / Q16.One;
        bool oneChannel = car.Config.EncoderChannels == 1;
        string count = $"It counted {counted} as the wheels turned {(seen > 0 ? "forwards" : "backwards")}";
        return Math.Abs((long)drift) > MostCountsAtRest ? StepResult.Fail($"It counted {drift} with the wheels at rest. Check its pull-ups and its ground.")
            : travelM < LeastTravelM ? StepResult.Fail($"{count}. Check its supply and its wires, and the scenario's encoder_channels.")
            : oneChannel && counted < 0 ? StepResult.Fail($"{count}, and one channel can only count up. Check the scenario's encoder_channels.")
            : !oneChannel && Math.Sign(counted) != seen ? StepResult.Fail($"{count}, so the encoder is swapped. Exchange A and B.")
            : StepResult.Pass($"{count}, which is {travelM:F2} m.{(oneChannel ? " With one channel it has no direction to check." : "")}");
    }
}
