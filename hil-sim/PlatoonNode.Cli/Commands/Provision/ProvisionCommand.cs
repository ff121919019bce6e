using System.CommandLine;
using PlatoonNode.Board.Setup;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.OwnLaws;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Cli.Commands;

internal static class ProvisionCommand
{
    private const string Description = """
        Write each car's configuration and the flasher's files, and print the commands that put them on the boards.

        Example: platoon provision scale-cars --board esp32-devkitc --motor esc --steering-us 2=1540
        """;

    public static Command Create()
    {
        var command = new Command("provision", Description);
        var scenarios = new ScenarioOptions(command);
        var options = new ProvisionOptions(command);
        command.SetAction(parsed =>
        {
            Scenario scenario = scenarios.Load(parsed);
            BoardFitness.Enforce(scenario);
            StabilityGate.Enforce(scenario);
            Provision(scenario, scenarios.Law(parsed), options.Read(parsed, scenario), parsed.InvocationConfiguration.Output);
            return ExitStatus.Good;
        });
        return command;
    }

    private static void Provision(Scenario scenario, LawFile? law, ProvisionSettings settings, TextWriter output)
    {
        // Cars always authenticate, whether or not the scenario simulates that.
        var secrets = Secrets.For(settings);
        NodeConfig[] configs = ProvisionedCars.Of(scenario, secrets.Key, settings.Plan, settings.ForCar).Configs;
        DeploymentFiles.Write(settings, secrets, configs, law?.ImageText);
        OwnLawText.Introduce(output, law, scenario, margin: "# ");
        Instructions.Print(output, scenario, settings, secrets);
        TickEstimateText.Print(output, configs, settings.Target, law);
        WarnOfMotors(scenario, settings, output);
    }

    /// <summary>Not a refusal, since an ESC may have a drag brake.</summary>
    private static void WarnOfMotors(Scenario scenario, ProvisionSettings settings, TextWriter output)
    {
        var mismatched = scenario.Cars.Where(car => car.ScaleCar!.Freewheels != (settings.Motors[car.Id] == MotorDriver.Esc));
        foreach (var cars in mismatched.GroupBy(car => car.ScaleCar!.Freewheels))
        {
            string who = $"car{(cars.Count() > 1 ? "s" : "")} {UserText.List(cars.Select(car => $"{car.Id}"), "and")}";
            output.WriteLine();
            output.WriteLine(cars.Key
                ? $"Warning: the scenario has freewheels = true for {who}, but an H-bridge shorts its motor. Remove the key, or give --motor esc."
                : $"Warning: an ESC lets {who} coast with no drive, and the scenario counts on a motor that brakes. "
                    + "Unless the ESC's drag brake is at its most, set freewheels = true, and check the scenario again.");
        }
    }
}
