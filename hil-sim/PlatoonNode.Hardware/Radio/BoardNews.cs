using PlatoonNode.Board.Service;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Sim.Records.Drives;

namespace PlatoonNode.Hardware.Radio;

/// <summary>What one board has lately said of itself, unsigned. It is shown, and it can keep the platoon from being armed.</summary>
/// <param name="config">As the provisioned folder has it.</param>
internal sealed class BoardNews(NodeConfig config)
{
    public const string OlderFirmware = "it runs older firmware, so run `platoon flash`";
    public const string OtherSettings = "the settings are not those in the provisioned folder, so run `platoon push`";

    // A report comes each second, and one may be lost.
    private const double StaleS = 2.5;

    private readonly long _fingerprint = ProvisionedCars.FingerprintOf(config);
    private (double TimeS, BoardStatus? Status, bool Agrees) _last;
    private double _nowS;

    public BoardStatus? Status => _nowS - _last.TimeS <= StaleS ? _last.Status : null;

    /// <summary>Every one of its settings is as in the folder.</summary>
    public bool Agrees => Status is not null && _last.Agrees;

    public void Advance(double nowS) => _nowS = nowS;

    public void Take(BoardStatus status, byte[] datagram) =>
        _last = (_nowS, status, BitConverter.ToInt64(datagram, StatusReport.FingerprintAt) == _fingerprint);
}
