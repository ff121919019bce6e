using System;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Radio;

namespace PlatoonNode.Core.Tests.Rigs
{
    /// <summary>Stands in for the native HMAC and CRC, which the emulator lacks. The multipliers are odd, so any one changed byte shows.</summary>
    internal sealed class ToyHash : IAuthenticator, IChecksum
    {
        private readonly long _key;

        public ToyHash(long key = 1)
        {
            _key = key;
        }

        public byte[] Compute(byte[] message)
        {
            long hash = _key;
            for (int at = 0; at < message.Length; at += 4)
            {
                hash = (hash + BitConverter.ToInt32(message, at)) * 0x5DEECE66D1234567;
            }

            return BitConverter.GetBytes(hash);
        }

        public int Compute(byte[] data, int offset, int count)
        {
            int hash = 1;
            for (int at = offset; at < offset + count; at++)
            {
                hash = (hash * 31) + data[at];
            }

            return hash;
        }
    }
}
