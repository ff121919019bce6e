using PlatoonNode.Hardware.Flashing;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Cli.Commands;

/// <summary>Goes through the cars, asks for each one's board, and says how far it has come.</summary>
internal sealed class FlashSession(FlashPlan plan, Nanoff nanoff, FlashHost host, TextWriter output, TextWriter error, CancellationToken cancel)
{
    private static readonly int s_steps = Enum.GetValues<FlashStep>().Length;

    /// <param name="only">Without it, every car that is not done.</param>
    public int Run(int? only)
    {
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("platoon-flash-");
        try
        {
            string image = Path.Combine(scratch.FullName, "PlatoonNode.bin");
            PendingFile.WriteAll((image, OutputKind.New, plan.Image.Bytes));
            output.WriteLine($"\n{Tally()}");
            foreach (int car in only is { } one ? [one] : plan.Cars.Where(car => !plan.IsDone(car)))
            {
                if (Flash(car, image, named: only is not null) is not ExitStatus.Good and int status)
                {
                    return status;
                }

                output.WriteLine(Tally());
            }

            return ExitStatus.Good;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static string Place(FlashStep step) => $"{(int)step + 1}/{s_steps} {Names.Of(step)}";

    private int Flash(int car, string image, bool named)
    {
        var flasher = new CarFlasher(car, plan, nanoff, (step, text) => output.WriteLine($"  {Place(step),-12}  {text}"));
        output.WriteLine($"\nCar {car}{(car == 0 ? ", the leader" : "")}");
        try
        {
            Connect(flasher, car, named);
            flasher.Flash(image, host.BootWait, cancel);
            return ExitStatus.Good;
        }
        catch (Exception failure) when (failure is InputException or OperationCanceledException)
        {
            // Ctrl-C reaches nanoff too, which then seems to fail.
            bool interrupted = cancel.IsCancellationRequested;
            error.WriteLine(interrupted
                ? $"platoon: car {car} was interrupted at step {Place(flasher.Step)}."
                : $"platoon: car {car} failed at step {Place(flasher.Step)}.\n{failure.Message}");
            error.WriteLine($"{Tally()} Give the same command again to go on.");
            return interrupted ? ExitStatus.Interrupted : ExitStatus.BadVerdict;
        }
    }

    /// <summary>Where cars take turns on one cable, a person is asked for each, and asked again if the wrong board or none is there.</summary>
    private void Connect(CarFlasher flasher, int car, bool named)
    {
        IReadOnlyList<string?> ports = plan.Settings.SerialPorts;
        bool hasOwnCable = ports[car] is not null && ports.Count(port => port == ports[car]) == 1;
        if (named || hasOwnCable || host.Keyboard() is not { } keyboard)
        {
            flasher.Connect(mayReplace: named);
            return;
        }

        while (true)
        {
            output.WriteLine($"Switch car {car}'s battery off, connect its USB, and press Enter.");
            _ = Task.Run(keyboard.ReadLine, cancel).WaitAsync(cancel).GetAwaiter().GetResult() ?? throw new InputException("The input has ended.");
            try
            {
                flasher.Connect(mayReplace: false);
                return;
            }
            catch (InputException refusal) when (!cancel.IsCancellationRequested)
            {
                output.WriteLine(refusal.Message);
            }
        }
    }

    private string Tally()
    {
        string[] left = [.. plan.Cars.Where(car => !plan.IsDone(car)).Select(car => $"{car}")];
        return left.Length == 0
            ? $"All {plan.Configs.Length} cars are done. Check each with `platoon bringup` before it first drives."
            : $"Done: {plan.Configs.Length - left.Length} of {plan.Configs.Length}. "
                + $"Still to flash: car{(left.Length > 1 ? "s" : "")} {UserText.List(left, "and")}.";
    }
}
