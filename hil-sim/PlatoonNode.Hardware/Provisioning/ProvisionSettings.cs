using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>The flags, checked. Paths are full, and the lists are indexed by car.</summary>
internal sealed record ProvisionSettings
{
    public required PinMap Board { get; init; }

    public required string Target { get; init; }

    public required string Folder { get; init; }

    public required AddressPlan Plan { get; init; }

    public required string Ssid { get; init; }

    public required string? PasswordFile { get; init; }

    /// <summary>Null where the port is to be found.</summary>
    public required IReadOnlyList<string?> SerialPorts { get; init; }

    public required IReadOnlyList<MotorDriver> Motors { get; init; }

    /// <summary>Gives a car's settings the values that a bring-up has found.</summary>
    public required Action<int, BoardSettings> Trim { get; init; }

    public required bool LogsMotor { get; init; }

    public string FolderOf(int car) => ProvisionedCars.FolderOf(Folder, car);

    public BoardSettings ForCar(int car)
    {
        var settings = new BoardSettings { Motor = Motors[car], BatteryFullScaleMv = Board.BatteryFullScaleMv, LogsMotor = LogsMotor };
        Trim(car, settings);
        return settings;
    }
}
