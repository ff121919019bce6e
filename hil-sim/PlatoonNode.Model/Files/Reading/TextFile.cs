using System.Text;
using System.Text.Unicode;
using PlatoonNode.Model.Files.Text;
using PlatoonNode.Model.Files.Writing;

namespace PlatoonNode.Model.Files.Reading;

/// <summary>The one place where a user's file becomes text, however it was saved.</summary>
internal static class TextFile
{
    public static string Read(string path, int limitBytes) => Decode(ReadBytes(path, limitBytes), path);

    /// <summary>Reads no further than the limit, even from a pipe.</summary>
    public static ArraySegment<byte> ReadBytes(string path, int limitBytes)
    {
        string name = UserText.Printable(path);
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            CommandFiles.NoteInput(path);
            using var bytes = new MemoryStream();
            var block = new byte[1 << 16];
            bool tooLarge = file.CanSeek && file.Length > limitBytes;
            for (int count; !tooLarge && (count = file.Read(block)) > 0; tooLarge = bytes.Length > limitBytes)
            {
                bytes.Write(block, 0, count);
            }

            return tooLarge
                ? throw new InputException($"{name}: the file is larger than the limit of {limitBytes >> 20} MB.")
                : new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path) ? "this is a folder, not a file."
                : !File.Exists(path) ? "there is no such file."
                : $"the file cannot be read: {UserText.Printable(failure.Message)}";
            throw new InputException($"{name}: {cause}");
        }
    }

    /// <summary>The text with "\n" line ends and no byte-order mark.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string path)
    {
        string name = UserText.Printable(path);
        if (bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
        {
            throw new InputException($"{name}: this is a workbook or an archive, not text. Save the sheet as CSV.");
        }

        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when bytes is [0xEF, 0xBB, 0xBF, ..] || Utf8.IsValid(bytes) => Encoding.UTF8,

            // Digits, separators and keys are ASCII in every legacy code page, so taking the wrong one cannot change a number.
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };

        // DOS tools end a file with Ctrl-Z, and a logger that lost power leaves zeros.
        string text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.AsSpan().Count('\0') > 8 + (text.Length / 50)
            ? throw new InputException($"{name}: this is not a text file.")
            : text.Replace("\r\r\n", "\n").Replace("\r\n", "\n").Replace('\r', '\n');
    }
}
