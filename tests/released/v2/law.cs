using PlatoonNode.Core.OwnLaws;

class Spring : OwnLaw
{
    double stiffness;
    double damping;

    public override void Start(CarSetup setup)
    {
        stiffness = setup.Parameter("stiffness", 1);
        damping = setup.Parameter("damping", 2);
    }

    public override double Command(Moment now)
    {
        return -(stiffness * now.PositionErrorM + damping * now.SpeedErrorMps);
    }
}
