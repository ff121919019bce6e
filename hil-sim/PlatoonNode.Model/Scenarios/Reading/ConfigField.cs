using System.Reflection;
using PlatoonNode.Core.Configuration;
using PlatoonNode.Core.Numbers;

namespace PlatoonNode.Model.Scenarios.Reading;

/// <summary>A number of the car's configuration as <see cref="NodeConfig.Walk"/> declares it, in the units of a scenario.</summary>
internal sealed record ConfigField(string Name, int Absent, int Low, int High)
{
    private static readonly Dictionary<string, ConfigField> s_all = Lister.List();

    private FieldInfo? _member;

    /// <summary>The field's steps in one SI unit, as the end of its name says.</summary>
    public double Scale => Name switch
    {
        [.., 'Q', '1', '6'] => Q16.One,
        [.., 'Q', '3', '2'] => (double)Q16.One * Q16.One,
        [.., 'U', 's'] => 1e6,
        [.., 'M', 'v'] => 1e3,
        _ => 1,
    };

    private FieldInfo Member => _member ??= typeof(NodeConfig).GetField(Name)!;

    public static ConfigField Named(string name) => s_all[name];

    /// <summary>To as many decimals as the field resolves, so that 655/65536 is 0.01.</summary>
    public double ToSi(int steps) => Math.Round(steps / Scale, (int)Math.Log10(Scale));

    /// <summary>Those decimals may lie a few steps outside the range.</summary>
    public void Set(NodeConfig config, double value) => Member.SetValue(config, (int)Math.Clamp(Math.Round(value * Scale), Low, High));

    private sealed class Lister() : FieldCursor([Version], 0, writing: false)
    {
        private readonly Dictionary<string, ConfigField> _fields = [];

        public static Dictionary<string, ConfigField> List()
        {
            var lister = new Lister();
            new NodeConfig().Walk(lister);
            return lister._fields;
        }

        public override int Number(int number, string name, int value, int usual, int low, int high)
        {
            _fields[name] = new(name, usual, low, high);
            return usual;
        }
    }
}
