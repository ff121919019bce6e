using System;
using System.Collections;
using PlatoonNode.Board.Devices;
using PlatoonNode.Board.Radio;
using PlatoonNode.Board.Setup;
using PlatoonNode.Board.Tests.Fakes;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.Radio;
using PlatoonNode.Core.Safety;
using PlatoonNode.Core.Signals;
using PlatoonNode.Core.Tests.Rigs;

namespace PlatoonNode.Board.Tests.Portable
{
    /// <summary>A leader, a follower and their ground station.</summary>
    internal sealed class Track
    {
        public const double SetGapM = 0.75;

        private const int Subnet = (10 << 24) | (4 << 8);
        private const int OrderPeriodUs = 100000;

        private readonly AddressPlan _plan = new AddressPlan(2, Subnet | 2, Subnet | 10, AddressPlan.DefaultPort, false);
        private readonly CommandWriter _commands = new CommandWriter(1, new PacketSeal(new ToyHash(), true));
        private readonly int[] _causes = { (int)Cause.NotArmed, (int)Cause.NotArmed };
        private readonly long[] _stampsUs = new long[2];
        private readonly byte[] _beacon = new byte[Packet.Size];
        private readonly TrackWifi _station;
        private readonly IUdpReceiver _beacons;
        private long _nowUs;

        public Track(int encoderChannels = 2)
        {
            var air = new ArrayList();
            _station = new TrackWifi(air, _plan.StationAddress, new FakeClock());
            _beacons = _station.Listen(_plan.StationBeaconPort);
            Leader = new TrackCar(air, FileOf(0, encoderChannels), 0);
            Follower = new TrackCar(air, FileOf(1, encoderChannels), 7300);
        }

        public TrackCar Leader { get; }

        public TrackCar Follower { get; }

        public double GapM => SetGapM + Leader.TravelledM - Follower.TravelledM;

        /// <summary>As the station last heard.</summary>
        public Mode ModeOf(int car) => ModeTable.Row((Cause)_causes[car]).Mode;

        /// <summary>Ten times a second the station orders the leader's speed, and if asked to, arms each car that is disarmed.</summary>
        public Track Run(int tenths, int speedQ16, bool arm = false)
        {
            for (int tenth = 0; tenth < tenths; tenth++)
            {
                _nowUs += OrderPeriodUs;
                while (Leader.Time.TrueUs < _nowUs || Follower.Time.TrueUs < _nowUs)
                {
                    StepTheCarBehindInTime();
                }

                Send(0, Order.Speed, speedQ16);
                for (int car = 0; car < 2; car++)
                {
                    if (arm && ModeOf(car) == Mode.Disarmed)
                    {
                        Send(car, Order.Arm, 0);
                    }
                }
            }

            return this;
        }

        public Track Armed() => Run(30, 0, arm: true);

        public Track Driving() => Armed().Run(50, Q16.One / 2);

        private byte[] FileOf(int car, int encoderChannels) => ConfigFile.Write(
            new NodeConfig
            {
                Id = car,
                Neighbours = new int[car],
                Key = new byte[NodeConfig.KeySize],
                Actuator = Actuator.Duty,
                EncoderChannels = encoderChannels,
                GapQ16 = (int)(SetGapM * Q16.One),
                KpQ16 = 2 * Q16.One,
                KvQ16 = 3 * Q16.One,
                Feedforward = true,
                MaxAccelQ16 = Q16.One,
                BoardSettings = new BoardSettings { Plan = _plan, Listeners = car == 0 ? 1 << 1 : 0 }.Encode(),
            },
            new ToyHash());

        private void StepTheCarBehindInTime()
        {
            if (Leader.Time.TrueUs <= Follower.Time.TrueUs)
            {
                Leader.Step(gapM: 10);
            }
            else
            {
                Follower.Step(GapM);
            }

            while (_beacons.Receive(_beacon) == Packet.Size)
            {
                int car = _beacon[Packet.CarAt];
                _causes[car] = _beacon[Packet.CauseAt] & Packet.CauseMask;
                _stampsUs[car] = BitConverter.ToInt64(_beacon, Packet.TimeAt);
            }
        }

        private void Send(int car, Order order, int speedQ16) =>
            _station.SenderTo(_plan.AddressOf(car), _plan.CommandPort(car)).Send(_commands.Write(car, ++_stampsUs[car], order, speedQ16, 0));
    }
}
