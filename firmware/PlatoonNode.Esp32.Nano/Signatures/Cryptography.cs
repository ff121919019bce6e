// What the firmware uses of nanoFramework.System.Security.Cryptography, for the compiler alone.
namespace System.Security.Cryptography
{
    internal static class HMACSHA256
    {
        public static extern byte[] HashData(byte[] key, byte[] source);
    }
}
