using PlatoonNode.Board.Service;
using PlatoonNode.Sim.Records.Drives;

namespace PlatoonNode.Hardware.Service;

/// <summary>A car's signed answer to one request.</summary>
/// <param name="Fingerprint">Of the settings that it runs.</param>
/// <param name="Gauges">By <see cref="Gauge"/>. A halted car has none.</param>
/// <param name="Text">Why it refuses, or else why it has halted.</param>
internal sealed record ServiceAnswer(bool Refused, long Fingerprint, IReadOnlyList<int> Gauges, string? Text)
{
    public int this[Gauge gauge] => Gauges[(int)gauge];

    /// <summary>Null if the body is cut short.</summary>
    public static ServiceAnswer? Of(ServiceKind kind, byte[] body)
    {
        int count = body.ElementAtOrDefault(ServicePacket.GaugeCountAt);
        int textAt = ServicePacket.GaugesAt + (count * sizeof(int));
        return body.Length < textAt ? null : new ServiceAnswer(
            kind == ServiceKind.Refused,
            BitConverter.ToInt64(body, ServicePacket.FingerprintAt),
            [.. Enumerable.Range(0, count).Select(gauge => BitConverter.ToInt32(body, ServicePacket.GaugesAt + (gauge * sizeof(int))))],
            BoardStatus.TextOf(body.AsSpan(textAt)));
    }
}
