using SweepCluster.Compiling;
using SweepCluster.Formulas;

namespace SweepCluster.Equations;

/// <summary>A system and its measures as four routines over the slots of a lane.</summary>
internal sealed class EquationProgram
{
    private const double SmallestNormal = 2.2250738585072014e-308;

    private readonly EquationSystem _system;
    private readonly HashSet<string> _given;
    private readonly List<Equation> _definitions;

    /// <param name="calls">Such as mean(x), by their printed form.</param>
    /// <param name="given">The campaign's parameters, which come before a constant of the same name.</param>
    public EquationProgram(
        EquationSystem system,
        IReadOnlyList<(string Name, Call Call)> calls,
        IEnumerable<string> given
    )
    {
        (_system, _given, _definitions) = (system, [.. given], system.InOrder(null, EquationKind.Definition));
        (StepNumber, IsNew, Trouble) = (NewSlot(), NewSlot(), NewSlot());
        State = NewSlots(system.Variables.Length);
        Generator = NewSlots(
            system.Lines.Any(line => line.Formula.Parts().Exists(EquationSystem.IsRandom))
                ? LaneGenerator<Term>.Words
                : 0
        );

        var generator = new LaneGenerator<Term>(Generator);
        var draws = Draw(system.WithDefinitions(system.Variables), generator);
        var hasNoise = draws.Count > 0;

        // What only measures use is drawn too, always, so that a new measure leaves the random numbers as they are.
        var unused = _definitions.Except<Equation>(
            system.WithDefinitions(system.Lines.Where(line => line.Kind != EquationKind.Definition)),
            ReferenceEqualityComparer.Instance
        );
        foreach (var (call, value) in Draw(system.WithDefinitions(unused), generator))
            draws.TryAdd(call, value);

        var tangent = NewSlots(calls.Any(call => call.Call.Function == EquationSystem.Lyapunov) ? State.Length : 0);
        Dual[] state = [.. State.Select((slot, i) => new Dual(slot, tangent.ElementAtOrDefault(i)))];
        var next = Next(state, draws, hasNoise);

        Exponent =
            tangent.Length == 0
                ? null
                : new LyapunovExponent(tangent, [.. next.Select(each => each.Slope ?? 0)], NewSlot());
        var now = ScopeAt(state, 0, draws);
        Summaries =
        [
            .. calls.Select(each =>
                (
                    each.Name,
                    each.Call.Arguments is [var argument]
                        ? Summary.Of(each.Call.Function, now.Of(argument).Value, StepNumber, NewSlot)
                        : Exponent!
                )
            ),
        ];

        // A map may turn an infinity into a number again. Then a slot of its own remembers, as NaN.
        Lapses =
        [
            .. State.Select((slot, i) => system.IsMap && !StaysNotFinite(slot, next[i].Value) ? NewSlot() : null),
        ];
        List<(Term Slot, Term Value)> step =
        [
            .. Summaries.SelectMany(each => each.Summary.AtStep),
            .. State.Zip(next, (slot, value) => (slot, value.Value)),
            .. Generator.Zip(generator.State).Where(word => word.First != word.Second),
            .. Lapses
                .Zip(State)
                .Where(pair => pair.First is not null)
                .Select(pair => (pair.First!, Term.Fma(pair.Second, 0, pair.First!))),
        ];
        Look = new Routine([.. Summaries.SelectMany(each => each.Summary.AtLook)]);
        if (
            Term.InOrder([
                    .. step.Select(each => each.Value),
                    .. Summaries.SelectMany(each => each.Summary.AtLook).Select(each => each.Item2),
                ])
                .Contains(StepNumber)
        )
            step.Add((StepNumber, StepNumber + 1));
        (Step, Start, EndOfBlock) = (new Routine(step), MakeStart(), MakeEndOfBlock());
    }

    /// <summary>Gives the lanes that are new their first state.</summary>
    public Routine Start { get; }

    public Routine Step { get; }

    /// <summary>Changes nothing that a step reads.</summary>
    public Routine Look { get; }

    /// <summary>
    /// Sets what is subnormal to zero, since many processors crawl through such numbers, and works out
    /// <see cref="Trouble"/>.
    /// </summary>
    public Routine EndOfBlock { get; }

    public int Slots { get; private set; }

    public Dictionary<string, Term> Parameters { get; } = [];

    public Term[] State { get; }

    /// <summary>For each variable that needs one: NaN once it has not been finite.</summary>
    public Term?[] Lapses { get; }

    public Term[] Generator { get; }

    public Term StepNumber { get; }

    /// <summary>A mask.</summary>
    public Term IsNew { get; }

    /// <summary>Zero if the state is finite.</summary>
    public Term Trouble { get; }

    public LyapunovExponent? Exponent { get; }

    public (string Name, Summary Summary)[] Summaries { get; }

    /// <summary>Whether the next value is sure not to be finite if the slot's is not.</summary>
    private static bool StaysNotFinite(Term slot, Term next) =>
        Term.InOrder([next], term => term.Instruction switch
                {
                    Instruction.Add
                    or Instruction.Subtract
                    or Instruction.Negate
                    or Instruction.Multiply
                    or Instruction.Fma => term.Operands,
                    Instruction.Divide => term.Operands[..1],
                    _ => [],
                })
            .Contains(slot);

    /// <summary>
    /// A rate's fixed factor goes into its step's length, which is worked out once and not at each stage.
    /// </summary>
    private Dual[] Next(Dual[] state, Dictionary<Formula, Term> draws, bool hasNoise)
    {
        var factors = Array.ConvertAll(_system.Variables, _system.Factors);
        Dual[] RightSides(Dual[] at, double share) =>
            [.. factors.Select(each => each.Varying).Select(ScopeAt(at, share, draws).Of)];
        if (_system.IsMap)
            return RightSides(state, 0);

        var (dt, parameters) = (Parameter("dt"), new Scope(Parameter, draws));
        var lengths = Array.ConvertAll(factors, each => each.Fixed is null ? dt : parameters.Of(each.Fixed).Value * dt);
        return hasNoise
            ? Integration.Euler(state, RightSides, lengths)
            : Integration.RungeKutta(state, RightSides, lengths);
    }

    private Term NewSlot() => Term.Load(Slots++);

    private Term[] NewSlots(int count) => [.. Enumerable.Range(0, count).Select(_ => NewSlot())];

    private Term Parameter(string name) =>
        !_given.Contains(name) && Operations.Constants.TryGetValue(name, out var constant) ? constant.Number
        : Parameters.TryGetValue(name, out var slot) ? slot
        : Parameters[name] = NewSlot();

    /// <summary>A value for each random call of those lines, in the order of the text.</summary>
    private Dictionary<Formula, Term> Draw(HashSet<Equation> lines, LaneGenerator<Term> generator)
    {
        var draws = new Dictionary<Formula, Term>(ReferenceEqualityComparer.Instance);
        foreach (
            var call in _system
                .Lines.Where(lines.Contains)
                .SelectMany(line => line.Formula.Parts())
                .Where(EquationSystem.IsRandom)
                .Cast<Call>()
        )
        {
            draws[call] = call.Function switch
            {
                EquationSystem.Uniform => generator.Uniform(),
                EquationSystem.Noise => generator.Normal() * (1 / Term.Sqrt(Parameter("dt"))),
                _ => generator.Normal(),
            };
        }

        return draws;
    }

    private Scope ScopeAt(Dual[] state, double share, Dictionary<Formula, Term> draws)
    {
        var steps = share == 0 ? StepNumber : StepNumber + share;
        var scope = new Scope(Parameter, draws)
        {
            [EquationSystem.Time] = new(_system.IsMap ? steps : steps * Parameter("dt")),
        };
        foreach (var (variable, value) in _system.Variables.Zip(state))
            scope[variable.Name] = value;
        scope.Define(_definitions);
        return scope;
    }

    private Routine MakeStart()
    {
        var generator = new LaneGenerator<Term>(Generator);
        var needed = _system.WithDefinitions(_system.Lines.Where(line => line.Kind == EquationKind.Start));
        var scope = new Scope(Parameter, Draw(needed, generator)) { [EquationSystem.Time] = new(0) };
        scope.Define(_system.InOrder(null, EquationKind.Definition, EquationKind.Start).Where(needed.Contains));
        var values = _system.Variables.Select(variable => scope[variable.Name].Value).Concat(generator.State);
        return new Routine([
            .. State.Concat(Generator).Zip(values, (slot, value) => (slot, Term.Select(IsNew, value, slot))),
            (IsNew, 0),
        ]);
    }

    private Routine MakeEndOfBlock() =>
        new([
            .. State.Select(slot => (slot, slot ^ (slot & Term.Less(Elementary<Term>.Abs(slot), SmallestNormal)))),
            (Trouble, State.Concat(Lapses.OfType<Term>()).Aggregate((Term)0, (sum, slot) => Term.Fma(slot, 0, sum))),
            .. Summaries.SelectMany(each => each.Summary.AtEndOfBlock),
        ]);
}
