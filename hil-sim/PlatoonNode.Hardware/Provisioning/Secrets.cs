using System.Security.Cryptography;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Model.Files;
using PlatoonNode.Model.Files.Reading;
using PlatoonNode.Model.Files.Text;

namespace PlatoonNode.Hardware.Provisioning;

/// <summary>The platoon key and the Wi-Fi password: kept from an earlier provisioning, or new. Not a record, whose ToString would show them.</summary>
internal sealed class Secrets
{
    public const string PasswordName = "wifi-password.txt";

    // To be typed into an access point, so without the characters that look alike. Twenty of them are 99 bits.
    private const string PasswordAlphabet = "abcdefghjkmnpqrstuvwxyz23456789";
    private const int PasswordLength = 20;

    public required byte[] Key { get; init; }

    public required bool KeyIsNew { get; init; }

    public required string Password { get; init; }

    public required bool PasswordIsNew { get; init; }

    public static Secrets For(ProvisionSettings settings)
    {
        string keyFile = Path.Combine(settings.Folder, PlatoonKeyFile.Name);
        string keptPassword = Path.Combine(settings.Folder, PasswordName);
        string? passwordFile = settings.PasswordFile ?? (Path.Exists(keptPassword) ? keptPassword : null);
        bool hasKey = Path.Exists(keyFile);
        return new()
        {
            Key = hasKey ? PlatoonKeyFile.Read(keyFile) : RandomNumberGenerator.GetBytes(NodeConfig.KeySize),
            KeyIsNew = !hasKey,
            Password = passwordFile is null ? RandomNumberGenerator.GetString(PasswordAlphabet, PasswordLength) : ReadPassword(passwordFile),
            PasswordIsNew = passwordFile is null,
        };
    }

    private static string ReadPassword(string path)
    {
        // Someone who passes the password itself must not see it echoed as a missing file's name.
        if (!Path.Exists(path))
        {
            throw new InputException("--wifi-password-file: there is no such file. Give a file that holds the password, not the password itself.");
        }

        string[] lines = [.. TextFile.Read(path, 1 << 20).Split('\n').Where(line => !string.IsNullOrWhiteSpace(line))];
        string problem = lines switch
        {
            not [_] => "it must hold the Wi-Fi password on one line, and nothing else.",
            [string line] when line.Trim() != line => "the password starts or ends with a blank, which would be part of it. Remove that.",
            [string line] when line.Length is < 8 or > 63 || line.Any(c => c is < ' ' or > '~') => "a WPA2 password is 8 to 63 ASCII characters.",
            _ => "",
        };
        return problem == "" ? lines[0] : throw new InputException($"{UserText.Printable(path)}: {problem}");
    }
}
