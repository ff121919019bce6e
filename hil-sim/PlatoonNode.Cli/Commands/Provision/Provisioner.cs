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

/// <summary>A platoon that may go onto boards. `provision` and `flash` can write a car's files only through one of these.</summary>
internal sealed class Provisioner
{
    private Provisioner(Scenario scenario, LawFile? law, ProvisionSettings settings) => (Scenario, Law, Settings) = (scenario, law, settings);

    public Scenario Scenario { get; }

    public LawFile? Law { get; }

    public ProvisionSettings Settings { get; }

    /// <summary>The one gate: it refuses what boards must not be given, and writes nothing.</summary>
    public static Provisioner Admit(ParseResult parsed, ScenarioOptions scenarios, ProvisionOptions options)
    {
        Scenario scenario = scenarios.Load(parsed);
        BoardFitness.Enforce(scenario);
        StabilityGate.Enforce(scenario);
        return new(scenario, scenarios.Law(parsed), options.Read(parsed, scenario));
    }

    /// <summary>Writes the folder, and says what the platoon needs.</summary>
    public NodeConfig[] Write(TextWriter output)
    {
        // Cars always authenticate, whether or not the scenario simulates that.
        var secrets = Secrets.For(Settings);
        NodeConfig[] configs = ProvisionedCars.Of(Scenario, secrets.Key, Settings.Plan, Settings.ForCar).Configs;
        DeploymentFiles.Write(Settings, secrets, configs, Law?.ImageText);
        OwnLawText.Introduce(output, Law, Scenario, margin: "# ");
        Instructions.Print(output, Scenario, Settings, secrets);
        TickEstimateText.Print(output, configs, Settings.Target, Law);
        WarnOfMotors(Scenario, Settings, output);
        return configs;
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
                ? $"# Warning: the scenario has freewheels = true for {who}, but an H-bridge shorts its motor. Remove the key, or give --motor esc."
                : $"# Warning: an ESC lets {who} coast with no drive, and the scenario counts on a motor that brakes. "
                    + "Unless the ESC's drag brake is at its most, set freewheels = true, and check the scenario again.");
        }
    }
}
