using System.Reflection;

[assembly: AssemblyTitle("PlatoonNode")]
[assembly: AssemblyVersion("0.3.0.0")]
