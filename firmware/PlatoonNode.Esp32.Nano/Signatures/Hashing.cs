// What the firmware uses of nanoFramework.System.IO.Hashing, for the compiler alone.
namespace System.IO.Hashing
{
    internal static class Crc32
    {
        public static extern uint HashToUInt32(SpanByte source);
    }
}
