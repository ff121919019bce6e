using PlatoonNode.Core.Numbers;
using PlatoonNode.Core.OwnLaws;

namespace PlatoonNode.Core.Configuration
{
    /// <summary>What the actuator takes. A car driven by duty has an encoder; the other two have the paper's exact sensors.</summary>
    internal enum Actuator
    {
        Acceleration = 0,
        Torque = 1,
        Duty = 2,
    }

    /// <summary>A follower's law. docs/laws.md has the equations.</summary>
    internal enum LawKind
    {
        /// <summary>The paper's, for any directed acyclic graph.</summary>
        Dag = 0,
        Path = 1,
        Ploeg = 2,
        Acc = 3,

        /// <summary>The paper's, with the neighbours' commands fed forward.</summary>
        DagWithCommands = 4,

        /// <summary>Treiber's Intelligent Driver Model: a person, who has no radio.</summary>
        Idm = 5,
    }

    /// <summary>What the paper's law takes from the range sensor, and not from the packets of the car ahead.</summary>
    internal enum FromRange
    {
        Nothing = 0,
        Gap = 1,
        GapAndSpeed = 2,
    }

    /// <summary>All that makes one car differ from another. <see cref="Walk"/> declares each field, and <see cref="ConfigFile"/> stores it.</summary>
    internal sealed class NodeConfig
    {
        public const int MaxNeighbours = 64;

        public const int MaxId = 60000;

        public const int KeySize = 32;

        public const int MaxLapM = 1000;

        public const int MaxCrossbars = 180;

        public const int MaxLapLegs = 400;

        public const int MaxLawParameters = 16;

        public const int LastOfVersionOne = 47;

        public const int MaxGain = 1000;

        public const int MaxGapM = 10000;

        public const int MaxTimeoutS = 8;
        public const int LongestGuardTimeS = 128;
        public const int MaxGuardGain = 32;

        private const int MaxBoardSettings = 256;
        private const int MaxGainQ16 = MaxGain * Q16.One;
        private const long OneQ32 = 1L << 32;

        public int PlatoonId;

        /// <summary>The place on the road. The leader is 0.</summary>
        public int Id;

        /// <summary>The cars in the control law. A follower with none goes by range. The clock comes from the first one that is heard and answers.</summary>
        public int[] Neighbours = new int[0];

        public int TickUs;

        public int BeaconTicks;

        /// <summary>A state older than this is stale.</summary>
        public int TimeoutUs;

        /// <summary>Every car reads one clock, as in the paper. Only a simulator can offer that.</summary>
        public bool SharedClock;

        /// <summary>The platoon key, for the host to make its authenticator with. Empty turns authentication off.</summary>
        public byte[] Key = new byte[0];

        public Actuator Actuator;

        public int KpQ16;

        public int KvQ16;

        public int KaQ16;

        /// <summary>The paper's c_p, c_v and c_a.</summary>
        public bool MeasuresPosition;

        public bool MeasuresSpeed;

        public bool MeasuresAccel;

        public bool Feedforward;

        /// <summary>Arm even with gains that fail Theorem 2.</summary>
        public bool AllowUnstable;

        public int TauQ16;

        public int ActuatorDelayUs;

        public int GapQ16;

        public int HeadwayQ16;

        /// <summary>D_i without headways, wrapped like a position. Only exact sensors need it.</summary>
        public int SlotOffsetQ16;

        public int MaxAccelQ16;

        public int MaxBrakingQ16;

        public int MaxSpeedQ16;

        public int SlidingGainQ16;

        public int SlidingLayerQ16;

        /// <summary>m·r/η, in N·m for each m/s².</summary>
        public int TorquePerAccelQ16;

        /// <summary>f·g.</summary>
        public int RollingAccelQ16;

        /// <summary>C_A/m, in 1/m.</summary>
        public int DragPerMassQ32;

        /// <summary>The speed that full duty reaches.</summary>
        public int TopSpeedQ16;

        public int MotorLagQ16;

        public int DeadBandQ16;

        /// <summary>With no duty the motor is open, not shorted, so the car coasts.</summary>
        public bool Freewheels;

        /// <summary>Friction holds the parked car on its slope. Any duty would only free its wheels.</summary>
        public bool StandsUnaided;

        /// <summary>At rest the brakes hold the car, so a braking command never drives it backwards.</summary>
        public bool NoReverse;

        public int MetresPerCountQ32;

        /// <summary>2, or 1 for an encoder that counts up whichever way the wheel turns.</summary>
        public int EncoderChannels;

        /// <summary>What the floor's slope takes from the acceleration of a car driven by duty. It is negative downhill.</summary>
        public int ClimbQ16;

        /// <summary>The least drive, in m/s, that is sure to keep the car from rolling back down that slope.</summary>
        public int ClimbDriveQ16;

        /// <summary>How far the true dead band may be from the stated one, in m/s of drive. Within this the node learns it.</summary>
        public int DeadBandDoubtQ16;

        /// <summary>The share by which two cars' odometry may differ before their wheels are trimmed.</summary>
        public int OdometryErrorQ16;

        /// <summary>An encoder this far from the motor model's prediction is not believed.</summary>
        public int EncoderGateQ16;

        public int RangePeriodUs;

        public int RangeReachQ16;

        /// <summary>A range this far from its prediction is not believed.</summary>
        public int RangeGateQ16;

        /// <summary>With no believable range for this long, the car is blind.</summary>
        public int RangeTimeoutUs;

        /// <summary>The sensor's noise shows in every few readings, so one that repeats itself is stuck.</summary>
        public bool RangeIsNoisy;

        /// <summary>One standard deviation. A road car's includes that of its position.</summary>
        public int RangeNoiseQ16;

        /// <summary>Noise alone may put a road car's measured gap this far from the true one, or from the one that the radio gives.</summary>
        public int GapNoiseQ16;

        /// <summary>0 never stops for the battery.</summary>
        public int BatteryLowMv;

        /// <summary>Whether the guard brakes on closing range in cooperative mode too. In every other it always does.</summary>
        public bool Guard;

        /// <summary>The gap that the guard keeps at rest. This field and the next nine are its table of limits: see docs/safety.md.</summary>
        public int GuardMarginQ16;

        /// <summary>ρ: from a range sample to this car's braking, with the hold.</summary>
        public int GuardReactionQ16;

        /// <summary>h: the longest that one command can stand.</summary>
        public int GuardHoldQ16;

        /// <summary>b: the braking that this car can count on.</summary>
        public int GuardBrakingQ16;

        /// <summary>g: the most acceleration that it gets, over what it asks for.</summary>
        public int GuardGainQ16;

        /// <summary>b_a: the hardest that the car ahead can brake.</summary>
        public int AheadBrakingQ16;

        /// <summary>δ: the car ahead is taken to keep its speed for this long. It is negative where that car may have begun to brake unseen.</summary>
        public int AheadDelayQ16;

        /// <summary>The true lag of a road car's powertrain.</summary>
        public int GuardLagQ16;

        /// <summary>The most by which a scale car's range may leap forwards and still count.</summary>
        public int GuardLeapQ16;

        /// <summary>The most that a scale car travels for each metre that its wheel counts.</summary>
        public int GuardStretchQ16;

        /// <summary>Slower than this, reverse duty could drive a scale car on past rest, so only its shorted motor brakes it.</summary>
        public int SlowestReverseQ16;

        /// <summary>Only a file from before release 0.3.0 sets this and the next. See <see cref="FormerGuard"/>.</summary>
        public int GuardRollQ16;
        public bool GuardYields;

        /// <summary>Names the user's law that this car must run, or is 0.</summary>
        public int LawFingerprint;

        /// <summary>Carried for that law: see <see cref="CarSetup"/>.</summary>
        public int[] LawParameters = new int[0];

        /// <summary>That law sends numbers of its own, and reads the others'.</summary>
        public bool LawSharesNumbers;

        /// <summary>For that law's random numbers, if it draws any.</summary>
        public int LawSeed;

        /// <summary>However silent that law is, the car's beacons are no further apart than this.</summary>
        public int LongestSilenceUs;

        /// <summary>The speed limit of the car ahead.</summary>
        public int AheadFastestQ16;

        /// <summary>The most by which a range, and the two wheels' counts at that moment, misplace the car ahead.</summary>
        public int SightingErrorQ16;

        /// <summary>The most by which the floor's echo shortens a range at the sensor's reach. Nearer, that falls with the square of the range.</summary>
        public int FloorEchoQ16;

        /// <summary>The most share by which the ratio of this car's counts to those of the car ahead changes from one stretch of road to another.</summary>
        public int WheelDriftQ16;

        /// <summary>The most by which this car's acceleration and that of the car ahead can differ.</summary>
        public int ClosingAccelQ16;

        /// <summary>A program at the ground station may command this follower.</summary>
        public bool External;

        /// <summary>The leader has the platoon's. Every linear law takes its gains from kp and kv.</summary>
        public LawKind Law;

        /// <summary>Another car's law needs commands, so every car tells its own, whatever its law.</summary>
        public bool OthersNeedCommands;

        /// <summary>The driver's v₀.</summary>
        public int DesiredSpeedQ16;

        /// <summary>The driver's a.</summary>
        public int DriverAccelQ16;

        /// <summary>The driver's 2·√(a·b), with b the comfortable braking.</summary>
        public int DriverClosingQ16;

        /// <summary>PATH's C.</summary>
        public int LeaderShareQ16;

        /// <summary>PATH's gain on the leader's speed, Cqω.</summary>
        public int LeaderKvQ16;

        /// <summary>The <see cref="AccelLagQ16"/> of each neighbour, and then of the car ahead. With 0, or none, that car's command tells no jerk.</summary>
        public int[] NeighbourLagsQ16 = new int[0];

        /// <summary>The lag that the paper's leader, which has none, puts into the command that it tells.</summary>
        public int ExactLagQ16;

        /// <summary>
        /// The length of a lap. With 0 the floor is straight: the car needs no line sensor and no servos, and the next seven fields mean nothing.
        /// </summary>
        public int LapQ16;

        /// <summary>The map of the lap, which the desktop works out for this car: two words for each leg of it.</summary>
        public int[] LapLegs = new int[0];

        /// <summary>Where each crossbar begins, from the start line and in rising order.</summary>
        public int[] CrossbarsQ16 = new int[0];

        /// <summary>The front wheels' limit to either side, in radians.</summary>
        public int MaxSteerQ16;

        /// <summary>Radians of steering for each metre off the line, at 1 m/s. It falls with the speed.</summary>
        public int SteerGainQ16;

        /// <summary>The steering law acts on the error that this many seconds at its present rate would leave.</summary>
        public int SteerLeadQ16;

        /// <summary>The map is read this many seconds ahead.</summary>
        public int PreviewQ16;

        /// <summary>A car that does not know where it is turns its range sensor this many times as far as its wheels.</summary>
        public int AimPerSteerQ16;

        /// <summary>From the nose to the tail of a car on a track. With 0 it does not tell where its tail is.</summary>
        public int LengthQ16;

        /// <summary>For each neighbour, the headways of the gaps between it and this car, summed. With none, every car has this one's headway.</summary>
        public int[] NeighbourHeadwaysQ16 = new int[0];

        /// <summary>The car wants each gap up to a neighbour by the speed of the car that keeps it, and tells the sum of the gaps' errors.</summary>
        public bool SumsGaps;

        public FromRange FromRange;

        /// <summary>The first neighbour is the leader, and a plan that no headway filters follows it alone.</summary>
        public bool PlansByLeader;

        /// <summary>Carried for the board layer, which gives them their meaning.</summary>
        public int[] BoardSettings = new int[0];

        public NodeConfig()
        {
            Walk(FieldCursor.Defaults());
        }

        /// <summary>
        /// Each field's number, the value that a file without the field stands for, and its range. Within the ranges a tick cannot overflow,
        /// and a scenario's key takes its range from here. Stored files rely on the first two, so neither ever changes.
        /// A new field goes last, with the next number and the value with which the car drives as it did without the field.
        /// </summary>
        public void Walk(FieldCursor f)
        {
            PlatoonId = f.Number(1, nameof(PlatoonId), PlatoonId, 1, 0, 0xFFFF);
            Id = f.Number(2, nameof(Id), Id, 0, 0, MaxId);
            Neighbours = f.List(3, nameof(Neighbours), Neighbours, MaxNeighbours, 0, MaxId);
            TickUs = f.Number(4, nameof(TickUs), TickUs, 20000, Time.MillisecondUs, Time.SecondUs / 2);
            BeaconTicks = f.Number(5, nameof(BeaconTicks), BeaconTicks, 1, 1, 8000);
            TimeoutUs = f.Number(6, nameof(TimeoutUs), TimeoutUs, 300000, Time.MillisecondUs, MaxTimeoutS * Time.SecondUs);
            SharedClock = f.Flag(7, nameof(SharedClock), SharedClock, false);
            Key = f.Secret(8, nameof(Key), Key, KeySize);
            Actuator = (Actuator)f.Number(9, nameof(Actuator), (int)Actuator, 0, 0, (int)Actuator.Duty);

            KpQ16 = f.Number(10, nameof(KpQ16), KpQ16, 0, -MaxGainQ16, MaxGainQ16);
            KvQ16 = f.Number(11, nameof(KvQ16), KvQ16, 0, -MaxGainQ16, MaxGainQ16);
            KaQ16 = f.Number(12, nameof(KaQ16), KaQ16, 0, -MaxGainQ16, MaxGainQ16);
            MeasuresPosition = f.Flag(13, nameof(MeasuresPosition), MeasuresPosition, true);
            MeasuresSpeed = f.Flag(14, nameof(MeasuresSpeed), MeasuresSpeed, true);
            MeasuresAccel = f.Flag(15, nameof(MeasuresAccel), MeasuresAccel, true);
            Feedforward = f.Flag(16, nameof(Feedforward), Feedforward, false);
            AllowUnstable = f.Flag(17, nameof(AllowUnstable), AllowUnstable, false);
            TauQ16 = f.Number(18, nameof(TauQ16), TauQ16, Q16.One * 3 / 10, Q16.One / 1000, 100 * Q16.One);
            ActuatorDelayUs = f.Number(19, nameof(ActuatorDelayUs), ActuatorDelayUs, 0, 0, 4 * Time.SecondUs);
            GapQ16 = f.Number(20, nameof(GapQ16), GapQ16, Q16.One, 0, MaxGapM * Q16.One);
            HeadwayQ16 = f.Number(21, nameof(HeadwayQ16), HeadwayQ16, 0, 0, 10 * Q16.One);
            SlotOffsetQ16 = f.Number(22, nameof(SlotOffsetQ16), SlotOffsetQ16, 0, int.MinValue, int.MaxValue);
            MaxAccelQ16 = f.Number(23, nameof(MaxAccelQ16), MaxAccelQ16, Q16.Max, 1, Q16.Max);
            MaxBrakingQ16 = f.Number(24, nameof(MaxBrakingQ16), MaxBrakingQ16, Q16.Max, 1, Q16.Max);
            MaxSpeedQ16 = f.Number(25, nameof(MaxSpeedQ16), MaxSpeedQ16, Q16.Max, 1, Q16.Max);
            SlidingGainQ16 = f.Number(26, nameof(SlidingGainQ16), SlidingGainQ16, 0, 0, 100 * Q16.One);
            SlidingLayerQ16 = f.Number(27, nameof(SlidingLayerQ16), SlidingLayerQ16, 0, 0, 100 * Q16.One);

            TorquePerAccelQ16 = f.Number(28, nameof(TorquePerAccelQ16), TorquePerAccelQ16, 0, 0, Q16.Max);
            RollingAccelQ16 = f.Number(29, nameof(RollingAccelQ16), RollingAccelQ16, 0, 0, 10 * Q16.One);
            DragPerMassQ32 = f.Number(30, nameof(DragPerMassQ32), DragPerMassQ32, 0, 0, int.MaxValue);

            TopSpeedQ16 = f.Number(31, nameof(TopSpeedQ16), TopSpeedQ16, 4 * Q16.One, Q16.One / 10, 50 * Q16.One);
            MotorLagQ16 = f.Number(32, nameof(MotorLagQ16), MotorLagQ16, Q16.One / 2, Q16.One / 100, 10 * Q16.One);
            DeadBandQ16 = f.Number(33, nameof(DeadBandQ16), DeadBandQ16, 0, 0, (Q16.One * 4 / 5) + 1);
            MetresPerCountQ32 = f.Number(34, nameof(MetresPerCountQ32), MetresPerCountQ32, 15032386, (int)(OneQ32 / 100000), (int)(OneQ32 / 10) + 1);
            EncoderGateQ16 = f.Number(35, nameof(EncoderGateQ16), EncoderGateQ16, Q16.One / 64, 1, 10 * Q16.One);
            RangePeriodUs = f.Number(36, nameof(RangePeriodUs), RangePeriodUs, 33333, Time.MillisecondUs, Time.SecondUs);
            RangeReachQ16 = f.Number(37, nameof(RangeReachQ16), RangeReachQ16, 2 * Q16.One, 1, Q16.Max);
            RangeGateQ16 = f.Number(38, nameof(RangeGateQ16), RangeGateQ16, Q16.One / 8, 1, Q16.Max);
            RangeTimeoutUs = f.Number(39, nameof(RangeTimeoutUs), RangeTimeoutUs, 200000, Time.MillisecondUs, 16 * Time.SecondUs);
            RangeIsNoisy = f.Flag(40, nameof(RangeIsNoisy), RangeIsNoisy, false);
            BatteryLowMv = f.Number(41, nameof(BatteryLowMv), BatteryLowMv, 0, 0, 30000);

            Guard = f.Flag(42, nameof(Guard), Guard, false);
            GuardMarginQ16 = f.Number(43, nameof(GuardMarginQ16), GuardMarginQ16, Q16.One / 10, 0, MaxGapM * Q16.One);
            GuardReactionQ16 = f.Number(44, nameof(GuardReactionQ16), GuardReactionQ16, Q16.One / 4, Q16.One / 128, LongestGuardTimeS * Q16.One);
            GuardBrakingQ16 = f.Number(45, nameof(GuardBrakingQ16), GuardBrakingQ16, 5 * Q16.One, Q16.One / 16, MaxGainQ16);
            AheadBrakingQ16 = f.Number(46, nameof(AheadBrakingQ16), AheadBrakingQ16, 5 * Q16.One, Q16.One / 16, MaxGainQ16);

            BoardSettings = f.List(47, nameof(BoardSettings), BoardSettings, MaxBoardSettings, int.MinValue, int.MaxValue);

            EncoderChannels = f.Number(48, nameof(EncoderChannels), EncoderChannels, 2, 1, 2);
            ClimbQ16 = f.Number(49, nameof(ClimbQ16), ClimbQ16, 0, -10 * Q16.One, 10 * Q16.One);
            NoReverse = f.Flag(50, nameof(NoReverse), NoReverse, false);
            Freewheels = f.Flag(51, nameof(Freewheels), Freewheels, false);
            RangeNoiseQ16 = f.Number(52, nameof(RangeNoiseQ16), RangeNoiseQ16, 0, 0, Q16.One);
            OdometryErrorQ16 = f.Number(53, nameof(OdometryErrorQ16), OdometryErrorQ16, Q16.One / 25, 0, 2 * Q16.One);
            GuardRollQ16 = f.Number(54, nameof(GuardRollQ16), GuardRollQ16, 0, 0, LongestGuardTimeS * Q16.One);
            GuardYields = f.Flag(55, nameof(GuardYields), GuardYields, true);
            LawFingerprint = f.Number(56, nameof(LawFingerprint), LawFingerprint, 0, 0, int.MaxValue);
            LawParameters = f.List(57, nameof(LawParameters), LawParameters, CarSetup.WordsPerParameter * MaxLawParameters, int.MinValue, int.MaxValue);
            Law = (LawKind)f.Number(58, nameof(Law), (int)Law, 0, 0, (int)LawKind.Idm);
            LeaderShareQ16 = f.Number(59, nameof(LeaderShareQ16), LeaderShareQ16, 0, 0, Q16.One);
            LeaderKvQ16 = f.Number(60, nameof(LeaderKvQ16), LeaderKvQ16, 0, 0, MaxGainQ16);
            NeighbourLagsQ16 = f.List(61, nameof(NeighbourLagsQ16), NeighbourLagsQ16, MaxNeighbours + 1, 0, 128 * Q16.One);
            ExactLagQ16 = f.Number(62, nameof(ExactLagQ16), ExactLagQ16, 0, 0, 100 * Q16.One);

            LapQ16 = f.Number(63, nameof(LapQ16), LapQ16, 0, 0, MaxLapM * Q16.One);
            LapLegs = f.List(64, nameof(LapLegs), LapLegs, 2 * MaxLapLegs, int.MinValue, int.MaxValue);
            CrossbarsQ16 = f.List(65, nameof(CrossbarsQ16), CrossbarsQ16, MaxCrossbars, 0, MaxLapM * Q16.One);
            MaxSteerQ16 = f.Number(66, nameof(MaxSteerQ16), MaxSteerQ16, 0, 0, Q16.One);
            SteerGainQ16 = f.Number(67, nameof(SteerGainQ16), SteerGainQ16, 0, 0, MaxGainQ16);
            SteerLeadQ16 = f.Number(68, nameof(SteerLeadQ16), SteerLeadQ16, 0, 0, Q16.One);
            PreviewQ16 = f.Number(69, nameof(PreviewQ16), PreviewQ16, 0, 0, 2 * Q16.One);
            AimPerSteerQ16 = f.Number(70, nameof(AimPerSteerQ16), AimPerSteerQ16, 0, 0, 100 * Q16.One);

            ClimbDriveQ16 = f.Number(71, nameof(ClimbDriveQ16), ClimbDriveQ16, 0, 0, 100 * Q16.One);
            DeadBandDoubtQ16 = f.Number(72, nameof(DeadBandDoubtQ16), DeadBandDoubtQ16, 0, 0, 100 * Q16.One);
            NeighbourHeadwaysQ16 = f.List(73, nameof(NeighbourHeadwaysQ16), NeighbourHeadwaysQ16, MaxNeighbours, -Q16.Max, Q16.Max);
            GuardHoldQ16 = f.Number(74, nameof(GuardHoldQ16), GuardHoldQ16, Q16.One / 8, Q16.One / 128, 4 * Q16.One);
            GuardGainQ16 = f.Number(75, nameof(GuardGainQ16), GuardGainQ16, Q16.One, Q16.One / 16, MaxGuardGain * Q16.One);
            AheadDelayQ16 = f.Number(76, nameof(AheadDelayQ16), AheadDelayQ16, 0, -LongestGuardTimeS * Q16.One, LongestGuardTimeS * Q16.One);
            GuardLagQ16 = f.Number(77, nameof(GuardLagQ16), GuardLagQ16, 0, 0, 100 * Q16.One);
            GuardLeapQ16 = f.Number(78, nameof(GuardLeapQ16), GuardLeapQ16, Q16.One / 2, 0, MaxGapM * Q16.One);
            GuardStretchQ16 = f.Number(79, nameof(GuardStretchQ16), GuardStretchQ16, Q16.One, Q16.One, 16 * Q16.One);
            SlowestReverseQ16 = f.Number(80, nameof(SlowestReverseQ16), SlowestReverseQ16, 0, 0, 50 * Q16.One);
            LengthQ16 = f.Number(81, nameof(LengthQ16), LengthQ16, 0, 0, 1000 * Q16.One);
            StandsUnaided = f.Flag(82, nameof(StandsUnaided), StandsUnaided, false);
            LawSharesNumbers = f.Flag(83, nameof(LawSharesNumbers), LawSharesNumbers, false);
            LawSeed = f.Number(84, nameof(LawSeed), LawSeed, 0, 0, int.MaxValue);
            External = f.Flag(85, nameof(External), External, false);
            OthersNeedCommands = f.Flag(86, nameof(OthersNeedCommands), OthersNeedCommands, false);
            DesiredSpeedQ16 = f.Number(87, nameof(DesiredSpeedQ16), DesiredSpeedQ16, 30 * Q16.One, Q16.One / 16, 1000 * Q16.One);
            DriverAccelQ16 = f.Number(88, nameof(DriverAccelQ16), DriverAccelQ16, Q16.One, Q16.One / 16, 20 * Q16.One);
            DriverClosingQ16 = f.Number(89, nameof(DriverClosingQ16), DriverClosingQ16, 2 * Q16.One, Q16.One / 8, 40 * Q16.One);
            SumsGaps = f.Flag(92, nameof(SumsGaps), SumsGaps, false);
            FromRange = (FromRange)f.Number(93, nameof(FromRange), (int)FromRange, 0, 0, (int)FromRange.GapAndSpeed);
            PlansByLeader = f.Flag(94, nameof(PlansByLeader), PlansByLeader, false);
            GapNoiseQ16 = f.Number(98, nameof(GapNoiseQ16), GapNoiseQ16, 0, 0, MaxGapM * Q16.One);
            LongestSilenceUs = f.Number(99, nameof(LongestSilenceUs), LongestSilenceUs, 0, 0, MaxTimeoutS * Time.SecondUs);
            AheadFastestQ16 = f.Number(100, nameof(AheadFastestQ16), AheadFastestQ16, 0, 0, 1000 * Q16.One);
            SightingErrorQ16 = f.Number(101, nameof(SightingErrorQ16), SightingErrorQ16, Q16.One / 16, 0, MaxGapM * Q16.One);
            FloorEchoQ16 = f.Number(102, nameof(FloorEchoQ16), FloorEchoQ16, 0, 0, MaxGapM * Q16.One);
            WheelDriftQ16 = f.Number(103, nameof(WheelDriftQ16), WheelDriftQ16, Q16.One / 32, 0, Q16.One);
            ClosingAccelQ16 = f.Number(104, nameof(ClosingAccelQ16), ClosingAccelQ16, 10 * Q16.One, 0, 2000 * Q16.One);
        }

        /// <summary>So many ticks after the last heartbeat, the board's timer takes the motor's power away. boards/README.md gives its spread.</summary>
        public static int CutOffTicks(int tickUs)
        {
            return (int)Q16.AtLeast(100 * Time.MillisecondUs / tickUs, 5);
        }

        /// <summary>A shallow copy: it shares the arrays.</summary>
        public NodeConfig Copy()
        {
            return (NodeConfig)MemberwiseClone();
        }

        /// <summary>The speed limit, or all that a motor gives. Only a car driven by duty is sure to keep to this.</summary>
        public long FastestQ16()
        {
            return MaxSpeedQ16 < TopSpeedQ16 ? MaxSpeedQ16 : TopSpeedQ16;
        }

        /// <summary>Whether the laws can use each range sample as it is. Any other range must first be smoothed.</summary>
        public bool RangeIsExact()
        {
            return Actuator != Actuator.Duty && RangeNoiseQ16 == 0;
        }

        /// <summary>The command of a full stop, as a positive number. A car with no limit stops by the guard's figure.</summary>
        public long FullBrakingQ16()
        {
            return MaxBrakingQ16 == Q16.Max ? GuardBrakingQ16 : MaxBrakingQ16;
        }

        /// <summary>How fast the distance to a neighbour, given by its index, grows with this car's speed. It is negative for a car behind.</summary>
        public long HeadwayToQ16(int neighbour)
        {
            return neighbour < NeighbourHeadwaysQ16.Length ? NeighbourHeadwaysQ16[neighbour] : (long)HeadwayQ16 * (Id - Neighbours[neighbour]);
        }

        /// <summary>Whether every beacon must carry the newest command.</summary>
        public bool SharesCommands()
        {
            return OthersNeedCommands || Law == LawKind.Path || Law == LawKind.Ploeg || Law == LawKind.DagWithCommands;
        }

        /// <summary>Whether the law must give way when the car ahead falls silent.</summary>
        public bool NeedsRadio()
        {
            return Neighbours.Length != 0 && Law != LawKind.Acc && Law != LawKind.Idm;
        }

        /// <summary>From a command to the acceleration in the beacon, which for a car driven by duty is already one dead time ahead.</summary>
        public long AccelLagQ16()
        {
            return TauQ16 + (Actuator == Actuator.Duty ? 0 : Time.SecondsQ16(ActuatorDelayUs));
        }

        /// <summary>The lag from a command to its effect, all told: what the fallback laws are tuned by.</summary>
        public long ResponseQ16()
        {
            return TauQ16 + Time.SecondsQ16(ActuatorDelayUs + TickUs);
        }
    }
}
