// What the firmware uses of nanoFramework.System.IO.FileSystem, for the compiler alone.
namespace System.IO
{
    internal static class File
    {
        public static extern bool Exists(string path);

        public static extern byte[] ReadAllBytes(string path);

        public static extern void WriteAllBytes(string path, byte[] bytes);

        public static extern void Delete(string path);
    }
}
