namespace PlatoonNode.Core.Tests.Rigs
{
    internal static class Hex
    {
        public static string Of(byte[] bytes)
        {
            const string Digits = "0123456789ABCDEF";
            var text = new char[2 * bytes.Length];
            for (int i = 0; i < bytes.Length; i++)
            {
                text[2 * i] = Digits[bytes[i] >> 4];
                text[(2 * i) + 1] = Digits[bytes[i] & 15];
            }

            return new string(text);
        }
    }
}
