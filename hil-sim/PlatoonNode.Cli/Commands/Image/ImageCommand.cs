using System.CommandLine;
using PlatoonNode.Cli.Flags;
using PlatoonNode.Cli.Printing;
using PlatoonNode.Hardware.Imaging;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Writing;
using PlatoonNode.OwnLaws;

namespace PlatoonNode.Cli.Commands;

/// <summary>`platoon image`: the file that is deployed to every car.</summary>
internal static class ImageCommand
{
    private const string Description = """
        Build the board's image: the firmware and nanoFramework's libraries. One image serves every car and both boards.
        It needs the .NET SDK, which downloads nanoFramework's packages at the first use.

        Example: platoon image --law mine.cs
        """;

    private static readonly OutputKind s_image = new("a board's image", PeFile.Marker);

    public static Command Create()
    {
        var path = new Option<string>("--out") { Description = "The file to write.", HelpName = "FILE", DefaultValueFactory = _ => "PlatoonNode.bin" };
        var command = new Command("image", Description) { path };
        var law = new LawOption(command);
        command.SetAction((parsed, cancel) => Task.Run(
            () => Write(parsed.GetRequiredValue(path), law.Read(parsed), parsed.InvocationConfiguration.Output, cancel), cancel));
        return command;
    }

    private static void Write(string path, LawFile? law, TextWriter output, CancellationToken cancel)
    {
        if (string.IsNullOrWhiteSpace(path))
        {
            throw new InputException("platoon: --out is empty. Give it a path.");
        }

        using var file = new PendingFile(path, s_image);
        Array.ForEach(law?.Warnings ?? [], output.WriteLine);
        BoardImage image = ImageBuilder.Build(law?.ImageText, output.WriteLine, cancel);
        file.Write(stream => stream.Write(image.Bytes));
        file.Commit();
        output.WriteLine($"{Written.Files(path)}: {image.Bytes.Length / 1000} kB, with {(law is null ? "the built-in laws" : $"the law {law.Spec}")}.");
    }
}
