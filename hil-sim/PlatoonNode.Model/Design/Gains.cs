namespace PlatoonNode.Model.Design;

/// <summary>One car's feedback gains on position (1/s²), speed (1/s) and acceleration (no unit).</summary>
internal readonly record struct Gains(double Kp, double Kv, double Ka);
