using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Hardware.Nodes;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Hardware.Radio;
using PlatoonNode.Hardware.Service;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Sim.Station;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon push`: a scenario's settings to disarmed cars by radio, and then to the provisioned folder.</summary>
internal static class PushCommand
{
    private const string Description = """
        Send a scenario's gains, gaps, graph, track and other settings to disarmed cars by radio. Each car checks them, stores them
        and restarts. The provisioned folder follows. If a car is missed, give the same command again.

        Example: platoon push scale-cars --set platoon.gap_m=1.3 --wifi
        """;

    public static Command Create()
    {
        var command = new Command("push", Description);
        var scenarios = new ScenarioOptions(command);
        var where = new CarsOptions(command, "each car has for its first answer");
        var only = new Option<int?>("--car") { Description = "Push to this car alone. The leader is 0.", HelpName = "ID" };
        command.Options.Add(only);
        var trims = new TrimOptions(command, kept: "as provisioned");
        command.SetBlockingAction((parsed, cancel) =>
        {
            CarsSettings settings = where.Read(parsed);
            var admission = Admission.Of(
                scenarios.Open(parsed), scenarios.Overrides(parsed), given => ProvisionedCars.ReadAsStored(settings.Folder, given).Escs);
            Scenario scenario = admission.Scenario;
            int[] ids = parsed.GetValue(only) is { } one ? [CarsOptions.Existing(one, scenario)] : [.. scenario.Cars.Select(car => car.Id)];
            var stored = ProvisionedCars.ReadAsStored(settings.Folder, scenario);
            ProvisionedCars cars = stored.Retuned(scenario, trims.Read(parsed, scenario.Cars.Count));
            RefuseAnotherTick(stored.Configs[0].TickUs, cars.Configs[0].TickUs, settings.Folder);
            int[] leftOut = [.. cars.Unlike(stored).Except(ids)];
            TextWriter output = parsed.InvocationConfiguration.Output;
            admission.Print(output);
            return Push(cars, ids, leftOut, settings, output, cancel);
        });
        return command;
    }

    /// <summary>The timer of a car's cut-off has a resistor for each tick, which no radio can change.</summary>
    private static void RefuseAnotherTick(int storedUs, int wantedUs, string folder)
    {
        if (storedUs != wantedUs)
        {
            throw new InputException($"{UserText.Printable(folder)}: these cars tick at {storedUs / 1000} ms, and the scenario at {wantedUs / 1000} ms. "
                + $"Add --set tick_s={storedUs / 1e6}. Another tick needs another resistor in the cut-off, so it takes `platoon provision` and the cable.");
        }
    }

    /// <param name="leftOut">Cars whose settings change in the folder, and that are not pushed to.</param>
    private static int Push(ProvisionedCars cars, int[] ids, int[] leftOut, CarsSettings settings, TextWriter output, CancellationToken cancel)
    {
        ProvisionedCars reached = settings.Reach(cars);
        using var network = new DesktopNetwork(reached.Plan.StationAddress);
        var radio = new ServiceRadio(reached, network, new DesktopClock());

        // A folder that cannot follow is refused before any car is changed.
        using var folder = new FolderUpdate(settings.Folder, cars);
        Array.ForEach(ids, id => FlashRecord.Doubt(ProvisionedCars.FolderOf(settings.Folder, id)));
        output.WriteLine($"Listening for {(ids is [int one] ? $"car {one}" : $"{ids.Length} cars")} {settings.Where(reached)}");
        CarPush[] pushes = CarPush.Run(radio, ids, settings.WaitS, car => output.WriteLine($"Car {car.Id}: {car.Outcome}."), cancel);
        int[] missed = [.. pushes.Where(car => !car.Succeeded).Select(car => car.Id)];
        if (pushes.Any(car => car.HasThem))
        {
            folder.Commit();
            output.WriteLine($"{pushes.Length - missed.Length} of {pushes.Length} confirmed. "
                + $"The folder {UserText.Printable(settings.Folder)} has the new settings.");
            if (missed.Length > 0)
            {
                output.WriteLine($"{PlainWords.Cars(missed)} must still be pushed to: give the same command again. Cars that disagree are not armed.");
            }

            if (leftOut.Length > 0)
            {
                output.WriteLine($"{PlainWords.Cars(leftOut)} changed in the folder too, and cannot be armed as it is. If you meant that, push without --car. "
                    + "If not, push again with the scenario and the --set that the cars had.");
            }
        }
        else
        {
            output.WriteLine($"No car has confirmed the new settings, so the folder {UserText.Printable(settings.Folder)} is unchanged.");
        }

        return missed is [] ? ExitStatus.Good : cancel.IsCancellationRequested ? ExitStatus.Interrupted : ExitStatus.BadVerdict;
    }
}
