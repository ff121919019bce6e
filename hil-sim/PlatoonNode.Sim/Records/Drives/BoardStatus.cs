using System.Text;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Service;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Sim.Records.Drives;

/// <summary>What a board says of itself. The names of the fields are those of the recording.</summary>
/// <param name="Pushed">Its settings came by radio.</param>
/// <param name="FreeHeapBytes">A desktop process has no such figure.</param>
/// <param name="Halted">Why it has halted, if it has.</param>
internal sealed record BoardStatus(int Car, ResetCause Reset, int WifiLosses, bool Pushed, int? FreeHeapBytes = null, string? Halted = null)
{
    /// <summary>Null for anything but a <see cref="StatusReport"/> of this version.</summary>
    public static BoardStatus? Of(ReadOnlySpan<byte> datagram) =>
        datagram is [StatusReport.Magic, StatusReport.Version, ..] && datagram.Length - StatusReport.HaltReasonAt is >= 0 and <= ServicePacket.MaxText
        && (ResetCause)BitConverter.ToUInt16(datagram[StatusReport.ResetAt..]) is var reset && Enum.IsDefined(reset)
            ? new BoardStatus(
                datagram[StatusReport.CarAt], reset, BitConverter.ToUInt16(datagram[StatusReport.WifiLossesAt..]), datagram[StatusReport.PushedAt] != 0,
                BitConverter.ToInt32(datagram[StatusReport.FreeHeapAt..]) is > 0 and int free ? free : null,
                TextOf(datagram[StatusReport.HaltReasonAt..]))
            : null;

    /// <summary>A board's own words, fit to print inside a sentence. Null if there are none.</summary>
    public static string? TextOf(ReadOnlySpan<byte> ascii) => ascii.IsEmpty ? null : UserText.Printable(Encoding.ASCII.GetString(ascii)).TrimEnd('.');
}
