using System;
using nanoFramework.TestFramework;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Laws;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;

namespace PlatoonNode.Core.Tests.Recording
{
    /// <summary>Feeds a tape to a new node. HMAC is native code that the emulator lacks, so its answers come from the tape too.</summary>
    internal sealed class TapePlayer : IAuthenticator
    {
        private readonly byte[][] _parts;
        private readonly ILawSource _ownLaw;
        private readonly Readings _readings = new Readings();
        private readonly byte[] _result = new byte[Tape.ResultSize];
        private int _part;
        private int _at;
        private Node _node;
        private byte[][] _packets;
        private byte[][] _tags;
        private int _tagsUsed;
        private byte[] _expected;

        public TapePlayer(byte[][] parts, ILawSource ownLaw = null)
        {
            _parts = parts;
            _ownLaw = ownLaw;
        }

        public int Ticks { get; private set; }

        public NodeConfig Config { get; private set; }

        /// <summary>One bit for each mode that the node has been in.</summary>
        public int ModesSeen { get; private set; }

        /// <summary>One bit for each law that has sped the car up.</summary>
        public int LawsSeen { get; private set; }

        /// <summary>One bit for each role that a beacon has told.</summary>
        public int RolesSeen { get; private set; }

        /// <summary>In how many the node drove with its range sensor turned into a curve.</summary>
        public int CurveTicks { get; private set; }

        /// <summary>Reads the next tick, if there is one.</summary>
        public bool Cue()
        {
            if (_at == _parts[_part].Length)
            {
                _at = 0;
                if (++_part == _parts.Length)
                {
                    return false;
                }
            }

            _readings.ClockUs = BitConverter.ToInt64(Take(8), 0);
            _readings.EncoderCount = BitConverter.ToInt32(Take(4), 0);
            _readings.RangeMm = BitConverter.ToInt32(Take(4), 0);
            _readings.BatteryMv = BitConverter.ToInt32(Take(4), 0);
            _readings.StopButton = Take(1)[0] != 0;
            _readings.LineBits = Take(1)[0];
            _readings.PositionQ16 = BitConverter.ToInt32(Take(4), 0);
            _readings.SpeedQ16 = BitConverter.ToInt32(Take(4), 0);
            _readings.AccelQ16 = BitConverter.ToInt32(Take(4), 0);
            int configSize = TakeCount();
            if (configSize > 0)
            {
                Config = new NodeConfig();
                Assert.AreEqual("", ConfigFile.Read(Take(configSize), new ToyHash(), Config));
                _node = new Node(Config, this, BitConverter.ToInt64(Take(8), 0), _ownLaw);
            }

            _packets = TakeList(Packet.Size);
            _tags = TakeList(Packet.TagSize);
            _tagsUsed = 0;
            _expected = Take(Tape.ResultSize);
            return true;
        }

        /// <summary>The tick itself, with as little else as can be: the benchmark times this.</summary>
        public void Play()
        {
            Node node = _node;
            node.Sense(_readings);
            Tape.NoteBeacon(node, _result);
            foreach (byte[] packet in _packets)
            {
                node.Receive(packet, Packet.Size);
            }

            node.Act();
        }

        public void Compare()
        {
            Tape.NoteRest(_node, _result);
            bool same = _tagsUsed == _tags.Length;
            for (int at = 0; at < Tape.ResultSize; at += 4)
            {
                same &= BitConverter.ToInt32(_expected, at) == BitConverter.ToInt32(_result, at);
            }

            if (!same)
            {
                Assert.AreEqual(Hex.Of(_expected) + " " + _tags.Length, Hex.Of(_result) + " " + _tagsUsed, "Tick " + Ticks + " differs.");
            }

            Ticks++;
            CurveTicks += _node.Outputs.AimQ16 != 0 && _node.Outputs.DriveQ16 > 0 ? 1 : 0;
            RolesSeen |= 1 << (_node.Outputs.Beacon[Packet.FlagsAt] & Packet.RoleMask);
            ModesSeen |= 1 << (int)_node.Outputs.Mode;
            LawsSeen |= _node.Outputs.Mode == Mode.Cooperative && _node.Outputs.CommandQ16 > 0 ? 1 << (int)Config.Law : 0;
        }

        public byte[] Compute(byte[] message) => _tags[_tagsUsed++];

        private int TakeCount() => BitConverter.ToUInt16(Take(2), 0);

        private byte[][] TakeList(int size)
        {
            var items = new byte[TakeCount()][];
            for (int i = 0; i < items.Length; i++)
            {
                items[i] = Take(size);
            }

            return items;
        }

        private byte[] Take(int size)
        {
            var bytes = new byte[size];
            Array.Copy(_parts[_part], _at, bytes, 0, size);
            _at += size;
            return bytes;
        }
    }
}
