namespace PlatoonNode.Sim.Checks;

/// <summary>
/// Every kind of finding, as it completes "follower 4 is", under its class and its condition.
/// A test fails for one that has no remedy which was seen to help.
/// </summary>
internal static class States
{
    // Problem: its gains fail Theorem 2.
    public const string Unstable = "unstable";
    // Problem: they pass for the car that the firmware believes in, but not for the real one.
    public const string UnstableAsItIs = "unstable with its true parameters";
    // Problem: they pass only before that rounding.
    public const string UnstableOnceRounded = "unstable once the gains are rounded to the firmware's steps of 1/65536";
    // Problem: its spectral radius is 1 or more.
    public const string UnstableAsSampled = "unstable as sampled";

    // Safety: its gap_m, or one that an event gives it, is under the safe gap. For a leader on a track, its sight or the rest of the lap is.
    public const string TooClose = "too close to stop";
    // Safety: its first gap is under the safe gap for its own starting speed and that of the car ahead.
    public const string TooCloseAtStart = "too close at the start";
    // Safety: it is a scale car with a true motor value, such as true_motor_lag_s, that is further off than mismatch.
    public const string Misdescribed = "not as described";
    // Safety: its brakes, or its coasting if it loses power, do not overcome the slope, or its table is past the firmware's range.
    public const string UnableToStop = "unable to stop";
    // Safety: it is a scale car that the slope pulls harder than coasting_mps2.
    public const string UnableToStand = "unable to stand on the slope";
    // Safety: it is a scale car whose grip or weakest motor gives under 5/4 of the pull that holds it.
    public const string UnableToClimb = "unable to climb the slope";
    // Driving: the timeout is shorter than a link's delay, the wait for a beacon and the clock's error, or a scale car's link loses every packet.
    public const string UnableToArm = "unable to arm";
    // Driving: under load, battery_v sags below battery_low_v.
    public const string ShortOfBattery = "short of battery";
    // Driving: within mismatch, the true dead_band may be the whole duty.
    public const string ShortOfDuty = "short of duty";
    // Safety: an obstacle appears nearer than the car's whole stop.
    public const string TooCloseToObstacle = "too close to an obstacle";
    // Driving: its gap, with the headway, is over 9/10 of the sensor's reach.
    public const string OutOfSight = "out of sight of the car ahead";
    // Safety: it starts beyond 9/10 of its sensor's reach, and so cannot tell if that sensor fails.
    public const string OutOfSightAtStart = "out of sight of the car ahead at the start";
    // Safety: its range sensor is so low that the floor's echo is over half of what counts as a target.
    public const string SeeingTheFloor = "misled by the floor";
    // Driving: the link from the car ahead is expected to time out, and the gap may then grow to over 9/10 of the sensor's reach.
    public const string LosingSight = "likely to lose the car ahead";

    // Problem: no gain makes the loop from the line error through the servo and the car stable.
    public const string UnstableOnTheLine = "unstable in its steering";
    // Safety: it strays more than 4 cm in a model of one lap. The line sensor sees to about 5 cm.
    public const string Straying = "likely to lose the line";
    // Safety: the tightest curve needs more than max_steer_deg, less the servo's errors.
    public const string UnableToTurn = "unable to turn tightly enough";
    // Driving: they lie so far apart that the last car's doubt of its place outgrows its beacon.
    public const string ShortOfCrossbars = "short of crossbars";
    // Driving: its dead band may be off by over 0.1 m/s of drive.
    public const string SlowToPullAway = "too slow to pull away";
    // Driving: line_dropout would stop it in more than one run of 500.
    public const string MissingTheLine = "likely to miss the tape";
    // Safety: at its speed limit, the tightest curve takes more than four fifths of grip_mps2.
    public const string Sliding = "going to slide in a curve";
    // Safety: its body, which cuts inside a curve, reaches a wall.
    public const string TooCloseToAWall = "too close to a wall";
    // Safety: a reboot or a long stall is listed, in which nothing steers it, and it may reach a wall before it is at rest.
    public const string DriftingIntoAWall = "liable to roll into a wall";
    // Safety: two parts of the line pass each other with too little room for a car that drifts without power.
    public const string TooCloseToOtherLane = "too close to the cars on another part of the lap";

    // Safety: it cannot tell one from the next, and so never corrects its place on the lap.
    public const string ConfusedByCrossbars = "confused by the crossbars";
    // Advice: in a stall or a reboot its wheels stay as they are, which may take the line out of its view where a curve begins or ends.
    public const string LeavingTheLine = "liable to leave the line";
    // Safety: that fault is listed for the leader, or between walls.
    public const string Misaimed = "unguarded once its aiming servo sticks";
    // Safety: that fault is listed.
    public const string Unsteered = "out of control once its steering sticks";
    // Driving: somewhere, at the widest gap, the car ahead leaves the range sensor's cone, or a wall or another part of the lap comes into it.
    public const string BlindOnTheLap = "out of sight of the car ahead on part of the lap";
    // Driving: the lap leaves the leader less than 1.25 gaps behind the last car.
    public const string TooLongForTheLap = "too close to the tail of its own platoon";

    // Safety: the scenario lists a pair that is beyond the promise.
    public const string TwiceStruck = "struck by two faults";
    // Safety: it is a road car, and a listed stall or reboot is longer than its guard allows for.
    public const string OutOfControl = "out of control for too long";
    // Safety: in the run that check makes, it touches something or runs away.
    public const string Touching = "not safe in this run";
    // Safety: it is a scale car with guard = false.
    public const string Unguarded = "unguarded";
    // Safety: in that run, with no guard's promise, it loses over four fifths of its gap.
    public const string TooSoft = "too soft for its gap";
    // Safety: it is external, and the verdict would rest on that run, which says nothing of a script.
    public const string Scripted = "unguarded against a script";
    // Safety: that run would take over 30 million ticks of road cars, or 3 million of scale cars. Use platoon run.
    public const string NotAnalysed = "not analysed";

    // Advice: the gain from the leader is over 2.
    public const string StringUnstable = "string unstable";
    // Advice: the profile brakes harder than it can.
    public const string ShortOfBraking = "short of braking";
    // Advice: the profile accelerates harder than it can.
    public const string FallingBehind = "going to fall behind";
    // Advice: the profile is faster than its speed limit.
    public const string TooSlow = "too slow";
    // Advice: one more tick of delay, plus a scale car's uncertainty in dead time, would make the loop diverge.
    public const string NearlyUnstable = "close to instability";
    // Advice: it takes its own speed for all the gaps of a headway, and the loop would diverge on one neighbour alone.
    public const string UnstableOnFewer = "unstable on fewer neighbours";
    // Advice: a link is stale for over 1 % of the time. With no guard, it is enough that it times out in one run of a hundred.
    public const string OutOfTouch = "often out of touch";
    // Advice: feedforward is on while c_a is off.
    public const string NoFeedforward = "without feed-forward";
    // Advice: alpha is under 1/(2n).
    public const string OutsideTheoremThree = "outside Theorem 3";
}
