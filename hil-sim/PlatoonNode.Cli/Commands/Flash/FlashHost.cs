using PlatoonNode.Hardware.Flashing;
using PlatoonNode.Hardware.Imaging;

namespace PlatoonNode.Cli.Commands;

/// <summary>What `flash` takes from the computer that it runs on.</summary>
/// <param name="BuildImage">Is given the user's law, if any.</param>
/// <param name="ObtainNanoff">Gives the program's path.</param>
/// <param name="Keyboard">Null in a script, whose input is never read.</param>
internal sealed record FlashHost(
    Func<string?, Action<string>, CancellationToken, BoardImage> BuildImage,
    Func<Action<string>, CancellationToken, string> ObtainNanoff,
    Func<TextReader?> Keyboard,
    TimeSpan BootWait)
{
    public static FlashHost Real => new(
        ImageBuilder.Build,
        (progress, cancel) => NanoffInstaller.Obtain(
            Environment.GetEnvironmentVariable(NanoffInstaller.SettingName), NanoffInstaller.UsualFolder, Tool.Dotnet, progress, cancel),
        () => Console.IsInputRedirected ? null : Console.In,
        BootWait: TimeSpan.FromSeconds(30));
}
