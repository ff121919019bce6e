using System.Runtime.CompilerServices;

// The emulator's tests run this very assembly, and the board's devices compile against it.
[assembly: InternalsVisibleTo("NFUnitTest")]
[assembly: InternalsVisibleTo("PlatoonNode.Esp32.Nano")]
