using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Hardware.BringUp;
using PlatoonNode.Hardware.Floor;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon bringup`: the first checks of one car on a stand, as questions at the terminal.</summary>
internal static class BringUpCommand
{
    private const string Description = """
        Check one car on a stand, step by step: its stop button, battery, range sensor, motor, encoder, steering and tick.
        With a track, also the travel of its steering, the servo that aims its range sensor, and its line sensor.
        Last, on the floor, it measures how far the car sees, and that it does not see the floor.
        It asks before anything moves, and ends with a pass or a fail for each step and the settings to push.

        Example: platoon bringup scale-cars --car 2 --virtual --swap encoder      (with a board: --wifi)
        """;

    public static Command Create()
    {
        var command = new Command("bringup", Description);
        var scenarios = new ScenarioOptions(command);
        var car = new Option<int>("--car") { Description = "Which car is on the stand. The leader, 0, is the default.", HelpName = "ID" };
        command.Options.Add(car);
        var where = new CarsOptions(command, "the car has for its first answer", "Try it on a simulated car, with no board.");
        var swap = new Option<string[]>("--swap")
        {
            Description = "With --virtual: fit that part the wrong way round. Repeatable.",
            HelpName = "motor|encoder|line-sensor",
        };
        command.Options.Add(swap);
        command.SetBlockingAction((parsed, cancel) =>
        {
            ScenarioFile file = scenarios.Open(parsed);
            Scenario scenario = file.BuildForRecord(scenarios.Overrides(parsed));
            BoardFitness.Enforce(scenario);
            int id = CarsOptions.Existing(parsed.GetValue(car), scenario);
            CarsSettings settings = where.Read(parsed);
            Swap[] swaps = [.. (parsed.GetValue(swap) ?? []).Select(SwapNamed)];
            if (swaps.Length > 0 && !settings.Virtual)
            {
                throw new InputException("platoon: --swap goes with --virtual.");
            }

            Scenario built = EscDefault.Apply(file, scenario, settings.Virtual ? [] : ProvisionedCars.ReadAsStored(settings.Folder, scenario).Escs);
            using var output = new TerminalWatch(parsed.InvocationConfiguration.Output, cancel);
            var results = Check(built, id, settings, swaps, new Prompt(output.Input, output), output.Ended);
            PrintVerdicts(output, id, results);
            PrintSettings(output, id, results, PushLine(scenarios.NameOrPath(parsed), scenario, settings));
            if (settings.Virtual)
            {
                output.WriteLine("# That was a simulated car, so give none of its figures to a real one.");
            }

            return results.All(step => step.Result.Verdict == Verdict.Pass) ? ExitStatus.Good : ExitStatus.BadVerdict;
        });
        return command;
    }

    private static Swap SwapNamed(string name) => Array.IndexOf(Names.All<Swap>(), name) is >= 0 and int index
        ? Enum.GetValues<Swap>()[index]
        : throw new InputException($"--swap {UserText.Quote(name)}: choose {UserText.List(Names.All<Swap>(), "or")}.");

    private static List<(string Name, StepResult Result)> Check(
        Scenario scenario, int id, CarsSettings settings, Swap[] swaps, Prompt person, CancellationToken cancel)
    {
        ProvisionedCars cars = settings.Reach(settings.Virtual ? VirtualFloor.Provision(scenario) : ProvisionedCars.Read(settings.Folder, scenario));
        if (!settings.Virtual && cars.Unlike(scenario).Any())
        {
            person.Tell("Warning: the scenario is not quite the one in the provisioned folder. Give the --set that the cars have, "
                + "or the line to paste at the end will change more than this car's trims.");
        }

        using var network = new DesktopNetwork(cars.Plan.StationAddress);
        var radio = new ServiceRadio(cars, network, new DesktopClock());
        using VirtualStand? stand = settings.Virtual ? new VirtualStand(scenario, cars, id, swaps, person) : null;
        person.Tell($"Listening for car {id} {settings.Where(cars)}");
        person.Tell("Answer skip to leave a step out. Ctrl-C switches the motor off and ends the bring-up.");
        return Checklist.Run(new CarOnStand(radio, id, stand ?? (IPerson)person, cancel), settings.WaitS);
    }

    private static void PrintVerdicts(TextWriter output, int id, List<(string Name, StepResult Result)> results)
    {
        output.WriteLine($"\nCar {id}: {results.Count(step => step.Result.Verdict == Verdict.Pass)} of {results.Count} steps passed.");
        string[][] rows = [.. results.Select(string[] (step) => [Names.Of(step.Result.Verdict), step.Name, step.Result.Text])];
        TextTable.Print(output, rows, left: [0, 1, 2], indent: 2);
    }

    private static void PrintSettings(TextWriter output, int id, List<(string Name, StepResult Result)> results, string push)
    {
        string flags = string.Concat(results.Select(step => step.Result.Setting is var (flag, value) ? $" {flag} {id}={value}" : ""));
        output.WriteLine(flags == "" ? "\n# No step found a setting to change." : $"""

            # This gives the car what was found:
            {push} --car {id}{flags}
            # Whenever you run `platoon provision` again, add:{flags}
            """);
    }

    private static string PushLine(string name, Scenario scenario, CarsSettings settings) =>
        $"platoon push {Shell.Path(name)}{OwnLawSpec.Flag(scenario.OwnLaw?.Path)}"
        + string.Concat(scenario.Overrides.Select(set => $" --set {Shell.Word(set)}"))
        + (settings.Folder == ProvisionedCars.UsualFolder ? "" : $" --cars {Shell.Path(settings.Folder)}")
        + (settings.Wifi ? " --wifi" : "");
}
