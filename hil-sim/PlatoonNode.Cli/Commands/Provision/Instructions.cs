using PlatoonNode.Board.Actuators;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Hardware.Driving;
using PlatoonNode.Hardware.Provisioning;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Scenarios;
using PlatoonNode.Model.Scenarios.Numbers;
using PlatoonNode.Sim.Checks;

namespace PlatoonNode.Cli.Commands;

/// <summary>What to do next. Every line is a command or a comment, so any part can be pasted into a shell.</summary>
internal static class Instructions
{
    /// <summary>Version 3 has another command line.</summary>
    public const string FlasherVersion = "2.5.162";

    public static void Print(TextWriter output, Scenario scenario, ProvisionSettings settings, Secrets secrets)
    {
        AddressPlan plan = settings.Plan;
        output.WriteLine($"# {plan.Cars} cars for {settings.Board.Name}, in {UserText.Printable(settings.Folder)}. Keep that folder private.");
        output.WriteLine($"# The platoon key in {PlatoonKeyFile.Name} is {(secrets.KeyIsNew ? "new" : "the same as before")}.");
        output.WriteLine($"# Access point: WPA2, named {UserText.Quote(settings.Ssid)}, DTIM 1, with the "
            + $"{(secrets.PasswordIsNew ? "new " : "")}password in {Secrets.PasswordName}.");
        output.WriteLine($"# Ground station: {plan.StationAddress}/24. UDP ports {plan.FirstPort} to {plan.LastPort}, "
            + $"by {(plan.Broadcast ? "broadcast" : "unicast")}.");
        output.WriteLine($"# The cut-off's timer needs {Heartbeat.TimerKilohms((int)Units.ToUs(scenario.TickS))} kilohms at this tick.");
        output.WriteLine($"# {FloorNeeded.Of(scenario)?.Sentence}");
        if (scenario.Track is { } track)
        {
            string crossbars = UserText.List(track.CrossbarsM.Select(atM => $"{atM:0.##}"), "and");
            output.WriteLine($"# A lap is {track.LengthM:0.##} m long, with crossbars at {crossbars} m from the start line.");
            output.WriteLine("# Each car needs a line sensor and a servo under its range sensor. `platoon bringup` finds its servos' centres and travels.");
        }

        foreach (string warning in Warnings(scenario, settings))
        {
            output.WriteLine($"# Warning: {UserText.Printable(warning)}");
        }

        if (scenario.OwnLaw is not null)
        {
            string law = UserText.Printable(Path.Combine(settings.Folder, DeploymentFiles.LawName));
            output.WriteLine($"# The image must hold your law. Copy {law} into firmware/PlatoonNode.Esp32, and build as docs/firmware.md says.");
        }
        else if (!File.Exists(settings.Image))
        {
            output.WriteLine("# The firmware image is not there yet. Build it as docs/firmware.md says, or name it with --image.");
        }

        output.WriteLine();
        output.WriteLine("# nanoff exits with 0 even when a file does not arrive. Look for OK after \"Deploying file\".");
        output.WriteLine("# It also reports an error for each old file that was not there to delete, which does no harm.");

        // It is built for .NET 8, and would not start where there is only a later one.
        output.WriteLine($"dotnet tool install -g nanoff --version {FlasherVersion} --allow-roll-forward");
        for (int car = 0; car < plan.Cars; car++)
        {
            PrintCar(output, settings, car);
        }
    }

    /// <summary>
    /// Pinned together with the packages of PlatoonNode.Esp32: a firmware whose native assemblies differ refuses the image.
    /// nanoFramework builds its images in two pipelines, and each numbers its own builds.
    /// </summary>
    private static string FirmwareVersionOf(string target) =>
        target is "ESP32_REV0" or "ESP32_REV3" or "ESP32_PSRAM_REV3" ? "1.17.0.339" : "1.17.0.285";

    private static List<string> Warnings(Scenario scenario, ProvisionSettings settings)
    {
        List<string> warnings = [.. PlatoonCheck.Of(scenario).Messages(Severity.Hazard)];
        if (!scenario.Guard)
        {
            warnings.Add("this scenario turns the guard off, so the cars will not brake on closing range.");
        }

        if (scenario.AllowUnstable)
        {
            warnings.Add("allow_unstable is set, so the cars will arm whatever their gains.");
        }

        if (settings.Motors.Contains(MotorDriver.Esc))
        {
            warnings.Add("an ESC freewheels at neutral, and the safe gap counts on braking there. Set its drag brake to the most.");
        }

        return warnings;
    }

    private static void PrintCar(TextWriter output, ProvisionSettings settings, int car)
    {
        string port = Shell.Word(settings.SerialPorts[car]);
        string files = Shell.Word(Path.Combine(settings.FolderOf(car), DeploymentFiles.FilesName));
        string network = Shell.Word(Path.Combine(settings.FolderOf(car), DeploymentFiles.NetworkName));
        output.WriteLine();
        output.WriteLine($"# Car {car}{(car == 0 ? ", the leader" : "")}, at {settings.Plan.AddressOf(car)}. Unplug its battery and connect its USB."
            + (car == 0 ? " To change settings later, use `platoon push`, or the middle line." : ""));
        output.WriteLine($"nanoff --target {settings.Target} --serialport {port} --update --masserase --fwversion {FirmwareVersionOf(settings.Target)}");
        output.WriteLine($"nanoff --serialport {port} --filedeployment {files} --networkdeployment {network}");

        // With --target in place of --nanodevice, nanoff writes a classic ESP32's image to the wrong address and reports success.
        output.WriteLine($"nanoff --nanodevice --serialport {port} --deploy --image {Shell.Word(settings.Image)}");
    }
}
