using PlatoonNode.Core.Bench;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>Makes a node's records from the requests that it carried out, at either end of its link.</summary>
internal sealed class ExchangeRecorder(Action<LogRecord> write)
{
    // The tick's readings, then its packets.
    private readonly List<byte> _inputs = [];
    private int _car;

    public void Take(FrameKind kind, ReadOnlySpan<byte> body, ReadOnlySpan<byte> state)
    {
        if (kind is FrameKind.Boot or FrameKind.Sense or FrameKind.Tick)
        {
            _inputs.Clear();
        }

        if (kind == FrameKind.Boot)
        {
            BootRecord boot = LogFormat.ReadBoot(body.ToArray());
            _car = boot.Car;
            write(boot);
        }
        else if (kind is FrameKind.Sense or FrameKind.Tick || _inputs.Count > 0)
        {
            _inputs.AddRange(body);
        }

        if (kind is FrameKind.Act or FrameKind.Tick && _inputs.Count > 0)
        {
            write(new TickRecord(_car, [.. _inputs[..NodeInputs.Size], .. state, .. _inputs[NodeInputs.Size..]]));
            _inputs.Clear();
        }
    }
}
