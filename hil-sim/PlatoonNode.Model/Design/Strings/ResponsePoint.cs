namespace PlatoonNode.Model.Design.Strings;

/// <summary>Some cars' swings at one frequency, in the two measures whose peaks are an <see cref="Amplification"/>.</summary>
internal sealed record ResponsePoint(double FrequencyRadps, double[] FromHeard, double[] FromLeader);
