using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Signals;

namespace PlatoonNode.Core.Bench
{
    /// <summary>Which firmware this is, as the reply to Hello and the head of a log give it: one byte for each number.</summary>
    internal static class Identity
    {
        public const int Size = 5;

        // The release. A test holds it to the version in Directory.Build.props.
        private const int Major = 0;
        private const int Minor = 3;
        private const int Patch = 0;

        public static void Write(byte[] bytes, int at)
        {
            bytes[at] = Major;
            bytes[at + 1] = Minor;
            bytes[at + 2] = Patch;
            bytes[at + 3] = ConfigFile.Version;
            bytes[at + 4] = Packet.Version;
        }
    }
}
