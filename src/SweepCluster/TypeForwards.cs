using System.Runtime.CompilerServices;
using SweepCluster;

// Models and programs compiled against release 0.1 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(Arguments))]
[assembly: TypeForwardedTo(typeof(IModel))]
[assembly: TypeForwardedTo(typeof(InputException))]
[assembly: TypeForwardedTo(typeof(Measure))]
[assembly: TypeForwardedTo(typeof(Parameter))]
[assembly: TypeForwardedTo(typeof(RandomSource))]
[assembly: TypeForwardedTo(typeof(SweepException))]
[assembly: TypeForwardedTo(typeof(Trial))]
