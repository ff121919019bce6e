// What the firmware uses of nanoFramework.System.IO.Ports, for the compiler alone.
namespace System.IO.Ports
{
    internal sealed class SerialPort
    {
        public extern SerialPort(string portName, int baudRate);

        public extern int BytesToRead { get; }

        public extern int ReadBufferSize { get; set; }

        public extern int ReceivedBytesThreshold { get; set; }

        public extern int WriteTimeout { get; set; }

        public extern void Open();

        public extern int Read(byte[] buffer, int offset, int count);

        public extern void Write(byte[] buffer, int offset, int count);
    }
}
