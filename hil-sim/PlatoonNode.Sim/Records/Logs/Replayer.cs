using PlatoonNode.Core.Bench;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.OwnLaws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Records.Logs;

/// <summary>Runs one car's records through this build's core, and compares every output bit for bit.</summary>
internal sealed class Replayer
{
    private readonly LoggedNode _node;
    private readonly PacketSeal _seal = Resigner.PublicSeal();
    private LogRecord? _computed;

    public Replayer(ILawSource? ownLaw) => _node = new LoggedNode(record => _computed = record, ownLaw);

    public int Boots { get; private set; }

    /// <summary>Those that agreed. None is compared after the first that does not, since the two nodes have then parted.</summary>
    public long Ticks { get; private set; }

    /// <summary>The first tick that differs, counted from 1, and how.</summary>
    public string? Difference { get; private set; }

    /// <summary>Of the user's law that the node runs, if it has booted.</summary>
    public Signal? Signals => Boots == 0 ? null : _node.Outputs.Signals;

    /// <summary>Takes a boot or a tick of this car.</summary>
    public void Take(LogRecord record)
    {
        if (record is BootRecord boot && Difference is null)
        {
            Boots++;
            _node.Boot(boot.Config, boot.Nonce);
        }
        else if (record is TickRecord tick && Difference is null)
        {
            Compare(tick);
        }
    }

    private void Compare(TickRecord recorded)
    {
        _node.Sense(recorded.Readings);
        foreach (byte[] packet in recorded.Packets)
        {
            _node.Receive(packet, Packet.Size);
        }

        _node.Act();
        var computed = (TickRecord)_computed!;

        // Outputs that are newer than the log have nothing to be compared with.
        computed.Body.AsSpan((TickRecord.StateAt + recorded.RecordedStateSize)..TickRecord.PacketsAt).Clear();
        if (recorded.Upgraded && PacketVersionOne.HadOneCode((Cause)recorded.State[NodeState.CauseAt], (Cause)computed.State[NodeState.CauseAt]))
        {
            computed.Body[TickRecord.StateAt + NodeState.CauseAt] = recorded.State[NodeState.CauseAt];
        }

        if (recorded.Upgraded)
        {
            ReplaceNewFields(computed.Body.AsSpan(TickRecord.StateAt + NodeState.BeaconAt, Packet.Size));
        }

        if (recorded.State.SequenceEqual(computed.State))
        {
            Ticks++;
            return;
        }

        IEnumerable<string> fields = StateBytes.Differences([.. recorded.State], [.. computed.State])
            .Select(field => $"{field.Field} was {field.Recorded} where this build gives {field.Computed}");
        Difference = $"Car {recorded.Car} first differs at its tick {Ticks + 1}: {UserText.List(fields, "and")}.";
    }

    /// <summary>Does to a computed beacon what the upgrade did to the recorded one. A node without a key leaves its tag at zero.</summary>
    private void ReplaceNewFields(Span<byte> beacon)
    {
        byte[] cleared = beacon.ToArray();
        PacketVersionOne.ReplaceNewFields(cleared);
        if (beacon[Packet.TagAt..].ContainsAnyExcept((byte)0))
        {
            _seal.Sign(cleared);
        }

        cleared.CopyTo(beacon);
    }
}
