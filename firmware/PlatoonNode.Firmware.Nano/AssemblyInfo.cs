using System.Runtime.CompilerServices;

// The emulator's tests run this very assembly.
[assembly: InternalsVisibleTo("NFUnitTest")]
