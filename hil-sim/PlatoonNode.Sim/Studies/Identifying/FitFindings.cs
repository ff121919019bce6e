using System.Globalization;
using PlatoonNode.Model.Scenarios.Reading;

namespace PlatoonNode.Sim.Studies.Identifying;

/// <summary>A scenario's key with its value, or with none where the log does not determine it.</summary>
/// <param name="Note">Why there is no value, or what to beware of in it.</param>
/// <param name="Estimate">What the model made of a value that is not offered, because the log does not reach that far.</param>
internal sealed record KeyFinding(string Key, double? Value, double? Margin, string Note = "", double? Estimate = null);

/// <summary>A fit in the user's terms: the scenario's keys, and for each that is not determined, why, and what log would do it.</summary>
internal sealed class FitFindings
{
    /// <summary>In the order of <see cref="Parameter"/>.</summary>
    private static readonly string[] s_keys = ["top_speed_mps", "motor_lag_s", "dead_band", "actuator_delay_s", "max_accel_mps2", "max_braking_mps2"];

    private readonly MotorFit _fit;
    private readonly double[] _drivingDuties;
    private readonly LogReach _reach;

    public FitFindings(MotorFit fit)
    {
        _fit = fit;
        _drivingDuties = [.. fit.Log.Duties.Where(duty => duty > 0).Order()];
        _reach = new LogReach(fit);
        Keys = fit.Follows ? [.. s_keys.Select((key, index) => Find(key, (Parameter)index))] : [];
    }

    /// <summary>Empty where the model does not follow the log.</summary>
    public IReadOnlyList<KeyFinding> Keys { get; }

    public bool Ok => Keys.Any(key => key.Margin is not null);

    public string Rows => string.Join(' ', [
        $"{_fit.Log.TimesS.Length:N0} rows over {_fit.Log.DurationS:0.##} s, at up to {_fit.LoggedMps.Max():0.##} m/s; {_fit.Log.Origin}.",
        .. _fit.Log.Notes]);

    public string Error => $"Speed error: {_fit.RmsErrorMps:F3} m/s RMS, {_fit.PeakErrorMps:F3} m/s at worst. Fit: {_fit.Score * 100:F1} %.";

    /// <summary>Why there is nothing to paste, or null.</summary>
    public string? Failure => Ok ? null
        : _fit.Follows ? "The log determines none of the values. Log steps of the duty between several levels, each held until the speed settles."
        : $"The model does not follow this log: a fit needs {MotorFit.LeastScore * 100:F0} %. Check the columns and that the duty steps, "
            + "and leave out a crash or a lifted car with --from and --to.";

    private bool HasOneDuty => _drivingDuties[0] > 0.95 * _drivingDuties[^1];

    /// <summary>To so many significant digits, with no exponent.</summary>
    public static string Figure(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.0###", CultureInfo.InvariantCulture);

    private KeyFinding Find(string key, Parameter parameter)
    {
        if (parameter == Parameter.DeadBand && _fit.DeadBandGiven)
        {
            return new(key, _fit[parameter], null, "as given");
        }

        if (_fit.Margins[(int)parameter] is not { } margin)
        {
            return new(key, null, null, Reason(parameter));
        }

        double value = Math.Max(0, _fit[parameter]);
        return (_reach.Shortfall(parameter) ?? OutOfRange(key, value)) is { } why
            ? new(key, null, null, why, value)
            : new(key, value, margin, _reach.Caveat(parameter));
    }

    private static string? OutOfRange(string name, double value) =>
        CarKeys.OfFollower.First(key => key.Name == name) is var key && (value < key.Min || value > key.Max)
            ? $"the fit gives {Figure(value, 3)}, and the key takes {key.Min} to {key.Max}. Check the units of the time and the motion."
            : null;

    private string Reason(Parameter parameter)
    {
        double duty = _drivingDuties[^1];
        double[] slopes = _fit.Log.Accelerations(_fit.ModelMps);
        return parameter switch
        {
            Parameter.TopSpeed when HasOneDuty && !_fit.DeadBandGiven => "it depends on the dead band."
                + (_fit.Margins[(int)Parameter.Lag] is null ? "" : $" At duty {duty:0.##} the car tends to {MotorModel.SteadyMps(_fit.Values, duty):F1} m/s.")
                + " Hold full duty until the speed settles.",
            Parameter.TopSpeed => "the speed does not settle at duties far enough apart. Hold a low duty, and then full duty, for longer.",
            Parameter.DeadBand when HasOneDuty => $"the only driving duty is {duty:0.##}. Log a step to another, or give --dead-band.",
            Parameter.DeadBand => "no steady speed is near enough to it. Hold a duty at which the car only just moves.",
            Parameter.Lag => "no step is followed clearly enough. Log larger steps, and hold each until the speed settles.",
            Parameter.DeadTime when _fit[parameter] < -_fit.Log.PeriodS / 2 =>
                "the speed changes before the duty does. Check that the columns share one clock.",
            Parameter.DeadTime when _fit.Log.PeriodS > 0.03 => $"rows {_fit.Log.PeriodS * 1000:F0} ms apart are too coarse for it. Log at 50 Hz or more.",
            Parameter.DeadTime => "the duty has too few sharp steps. Log more of them.",
            _ when _fit[parameter] < MotorFitter.NoLimitMps2 => LogReach.TooBrief,
            Parameter.MaxAccel => $"no limit shows up to the {Math.Max(0, slopes.Max()):F1} m/s^2 that the car reaches. "
                + (duty < LogReach.FullDuty ? "Step from rest to full duty." : "Leave the key out."),
            _ => $"no limit shows up to the {Math.Max(0, -slopes.Min()):F1} m/s^2 that the car reaches. "
                + (_fit.Log.Duties.Min() > -LogReach.FullDuty ? "Brake fully from a high speed." : "Leave the key out."),
        };
    }
}
