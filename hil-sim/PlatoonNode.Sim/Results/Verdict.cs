using PlatoonNode.Model.Scenarios;

namespace PlatoonNode.Sim.Results;

/// <summary>One thing that a run must achieve. The detail is a sentence that stands alone.</summary>
internal sealed record Criterion(string Name, bool Passed, string Detail);

/// <summary>A run is good when it finished, no cars touched, none diverged or stopped for no reason, and the scenario's requirements are met.</summary>
internal sealed record Verdict(IReadOnlyList<Criterion> Criteria)
{
    public bool Ok => Criteria.All(criterion => criterion.Passed);

    /// <summary>Why the verdict is bad; empty where it is good.</summary>
    public IEnumerable<string> Reasons => Criteria.Where(criterion => !criterion.Passed).Select(criterion => criterion.Detail);

    public static Verdict Of(RunSummary run, Requirements required) => new([.. Always(run), .. Required(run, required)]);

    public Verdict With(Criterion criterion) => new([.. Criteria, criterion]);

    /// <summary>Four digits, and more only where four would not tell the value from its limit.</summary>
    private static string Beside(double value, double limit) => Math.Abs(value - limit) > 1e-3 * limit ? $"{value:G4}" : $"{value:G9}";

    private static IEnumerable<Criterion> Always(RunSummary run)
    {
        yield return new("finished", run.Interruption is null, run.Interruption is null
            ? $"The run reached its end at {run.DurationS:0.###} s."
            : $"The run was interrupted at {run.DurationS:0.###} s: {run.Interruption.TrimEnd('.')}.");
        yield return new("no_contact", !run.Contact, run.FirstContact is { } contact
            ? $"Car {contact.Vehicle} "
                + $"{(run.HitObstacle ? $"hit an obstacle{(run.Lapping is null ? "" : " or a wall")}" : $"touched car {run.CarTouched}")} "
                + $"at {contact.TimeS:0.###} s."
            : "No cars touched.");
        yield return new("no_divergence", run.Divergence is null, run.Divergence is { } runaway
            ? $"Car {runaway.Vehicle} diverged: its speed passed {SummaryRecorder.RunawaySpeedMps} m/s at {runaway.TimeS:0.###} s."
            : "No car diverged.");

        // What went wrong with a real car is not known, and `drive` ends by itself when one drops out.
        if (run.LatchedStops.Count > 0 && !run.Estimated)
        {
            LatchedStop? needless = run.LatchedStops.FirstOrDefault(stop => !stop.Explained);
            yield return new("no_needless_stop", needless is null, needless is null
                ? "A fault or an order explains every latched stop."
                : $"No fault explains the latched stop of {needless.Describe()}. A real drive would end there.");
        }

        if (run.Standstill is { } stand)
        {
            yield return new("keeps_driving", false,
                $"Car {stand.Vehicle} stood from {stand.TimeS:0} s to the end. It should have driven, and no fault explains that.");
        }
    }

    private static IEnumerable<Criterion> Required(RunSummary run, Requirements required)
    {
        if (required.MinGapM is { } gapM)
        {
            CarSummary car = run.Cars.MinBy(car => car.MinGapM)!;
            yield return new("min_gap_m", car.MinGapM >= gapM,
                $"The smallest gap is {Beside(car.MinGapM, gapM)} m (car {car.Id}); at least {gapM} m is required.");
        }

        if (required.PeakPositionErrorM is { } positionM)
        {
            yield return AtMost("peak_position_error_m", "position error", positionM, car => car.PeakPositionErrorM);
        }

        if (required.PeakGapErrorM is { } gapErrorM)
        {
            yield return AtMost("peak_gap_error_m", "gap error", gapErrorM, car => car.PeakGapErrorM);
        }

        if (required.SettlingTimeS is { } limitS)
        {
            // Sample times are whole microseconds, give or take a rounding error.
            string found = run.SettlingTimeS is { } timeS ? $"settled at {timeS:0.###} s" : "did not settle";
            yield return new("settling_time_s", run.SettlingTimeS <= limitS + 1e-9, $"The platoon {found}; it must by {limitS} s.");
        }

        Criterion AtMost(string name, string what, double limitM, Func<CarSummary, double> peakM)
        {
            CarSummary car = run.Cars.MaxBy(peakM)!;
            return new(name, peakM(car) <= limitM, $"The peak {what} is {Beside(peakM(car), limitM)} m (car {car.Id}); at most {limitM} m is allowed.");
        }
    }
}
