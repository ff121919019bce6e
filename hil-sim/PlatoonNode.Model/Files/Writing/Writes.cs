using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Model.Files.Writing;

/// <summary>Turns a full disk, a denied file or a file system's limit into a refusal that names the file.</summary>
internal static class Writes
{
    public static void Try(string path, Action work) => Try(path, () =>
    {
        work();
        return true;
    });

    public static T Try<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Refusal(path, failure.Message);
        }
        catch (ArgumentOutOfRangeException limit) when (limit.ParamName == "value")
        {
            // This is how .NET reports EFBIG: at 4 GB on FAT32, or at `ulimit -f`.
            throw Refusal(path, "It is as large as this system allows.");
        }
    }

    private static InputException Refusal(string path, string cause) => new(UserText.Printable($"{path}: cannot be written. {cause}"));
}
