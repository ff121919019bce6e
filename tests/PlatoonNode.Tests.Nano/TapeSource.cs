using System.Reflection;

namespace PlatoonNode.Core.Tests.Recording
{
    /// <summary>The emulator has no files, so the runner loads each part of the tape as an assembly beside this one.</summary>
    internal static class TapeSource
    {
        public static byte[][] Parts()
        {
            var parts = new byte[(int)Call(0, "Count")][];
            for (int i = 0; i < parts.Length; i++)
            {
                parts[i] = (byte[])Call(i, "Bytes");
            }

            return parts;
        }

        private static object Call(int part, string method) => Assembly.Load("Tape" + part).GetType("Tape.Part").GetMethod(method).Invoke(null, null);
    }
}
