namespace PlatoonNode.Hardware.Flashing;

/// <summary>In their order. The first two change nothing.</summary>
internal enum FlashStep
{
    Port,
    Board,
    Firmware,
    Image,
    Settings,
    Boot,
}
