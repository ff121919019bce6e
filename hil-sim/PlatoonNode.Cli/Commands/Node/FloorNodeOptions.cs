using System.CommandLine;
using System.Diagnostics;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Board.Setup;
using PlatoonNode.Hardware.Floor;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;
using PlatoonNode.Sim.Records.Logs;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon node --floor`: one car of the virtual floor, on loopback.</summary>
internal sealed class FloorNodeOptions
{
    private readonly Option<string> _floor = new("--floor")
    {
        Description = "In place of --port: be a simulated car of this scenario on loopback UDP, for `drive`, `push` and `bringup`.",
        HelpName = "SCENARIO",
    };

    private readonly Option<int?> _car = new("--car") { Description = "With --floor: which car. The leader is 0.", HelpName = "ID" };

    private readonly Option<string> _cars = new("--cars")
    {
        Description = $"With --floor: the folder that `platoon provision` wrote. The default is {ProvisionedCars.UsualFolder}.",
        HelpName = "DIR",
    };

    private readonly Option<string[]> _set = new("--set") { Description = "With --floor: change a key of the scenario. Repeatable.", HelpName = "KEY=VALUE" };

    /// <summary>Adds the flags to the command, which may not have them together with <paramref name="port"/>.</summary>
    public FloorNodeOptions(Command command, Option port)
    {
        Option[] companions = [_car, _cars, _set];
        Array.ForEach([_floor, .. companions], command.Options.Add);
        command.Validators.Add(result =>
        {
            bool Given(Option option) => result.GetResult(option) is { Implicit: false };
            if (Given(_floor) ? Given(port) || !Given(_car) : companions.Any(Given))
            {
                result.AddError($"give either {port.Name}, or --floor with --car. --cars and --set go with --floor.");
            }
        });
    }

    public bool Chosen(ParseResult parsed) => parsed.GetValue(_floor) is not null;

    /// <summary>Until it is cancelled. The first line of output says that the car's ports are open.</summary>
    public void Run(ParseResult parsed, LogWriter? log, OwnLawSpec? law, CancellationToken cancel)
    {
        var file = ScenarioFile.Open(parsed.GetValue(_floor)!, law);
        Scenario scenario = file.BuildForRecord(parsed.GetValue(_set) ?? []);
        BoardFitness.Enforce(scenario);
        int id = CarsOptions.Existing(parsed.GetValue(_car), scenario);
        string folder = parsed.GetValue(_cars) ?? ProvisionedCars.UsualFolder;
        scenario = EscDefault.Apply(file, scenario, ProvisionedCars.ReadAsStored(folder, scenario).Escs);
        ProvisionedCars cars = ProvisionedCars.Read(folder, scenario).OnLoopback();
        using var network = new DesktopNetwork(cars.Plan.AddressOf(id));
        var car = new FloorCar(scenario, id, BoardSettings.Of(cars.Configs[id]), network, cars.Plan, SinceComputerBootedUs);
        using var node = new FloorNode(
            cars.Configs[id], cars.Plan, () => new DesktopNetwork(cars.Plan.AddressOf(id)), new DesktopClock(), car, log?.Tap(), law?.Code);
        parsed.InvocationConfiguration.Output.WriteLine($"Car {id} is on the virtual floor, at {cars.Plan.AddressOf(id)}:{cars.Plan.CommandPort(id)}.");
        while (!cancel.IsCancellationRequested)
        {
            node.Tick();
        }
    }

    private static long SinceComputerBootedUs() => (long)Stopwatch.GetElapsedTime(0).TotalMicroseconds;
}
