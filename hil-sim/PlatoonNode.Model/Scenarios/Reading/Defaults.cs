namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>What chooses among a key's defaults: the model, in the order of <see cref="VehicleModel"/>, and for a scale car its preset.</summary>
internal enum Basis
{
    Linear,
    Torque,
    OneTenth,
    OneEighteenth,
}

/// <summary>The values of a key that is left out. A flag is 0 or 1, and a choice is its index.</summary>
internal readonly record struct Defaults(double? Usual, double? Torque, double? Scale, double? OneEighteenth)
{
    public double? For(Basis basis) => basis switch
    {
        Basis.Torque => Torque,
        Basis.OneTenth => Scale,
        Basis.OneEighteenth => OneEighteenth ?? Scale,
        _ => null,
    } ?? Usual;
}
