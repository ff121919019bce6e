using PlatoonNode.Board.Devices;

namespace PlatoonNode.Board.Tests.Fakes;

/// <summary>What overflows the receive buffer is lost without a sign, and a write waits for what does not fit the UART's queue.</summary>
internal sealed class FakeSerialPort(FakeClock clock, Action used) : ISerialPort
{
    private const int ReceiveBufferBytes = 2048;
    private const int QueueBytes = 128;

    private long _sentByUs;

    public Queue<byte> ToBoard { get; } = new();

    public Queue<byte> FromBoard { get; } = new();

    public int Read(byte[] buffer, int offset, int count)
    {
        used();
        if (ToBoard.Count > ReceiveBufferBytes)
        {
            byte[] kept = [.. ToBoard.Take(ReceiveBufferBytes)];
            ToBoard.Clear();
            Array.ForEach(kept, ToBoard.Enqueue);
        }

        int taken = Math.Min(count, ToBoard.Count);
        for (int i = 0; i < taken; i++)
        {
            buffer[offset + i] = ToBoard.Dequeue();
        }

        return taken;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        used();
        _sentByUs = Math.Max(_sentByUs, clock.TrueUs) + (count * ChipCosts.CharacterUs);
        clock.TrueUs = Math.Max(clock.TrueUs, _sentByUs - (QueueBytes * ChipCosts.CharacterUs));
        Array.ForEach(buffer[offset..(offset + count)], FromBoard.Enqueue);
    }
}
