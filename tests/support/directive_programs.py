"""Random programs in directive Boa, for comparing one way of running it with another."""

PRELUDE = """@expand oop
@var @any shared 1 @var @int count 0 @var @any kept { (1) }
@def small [] { @return { ($value == 13 ? @goto out : $value != 7) } }
@var @small picky 0
@def make [@primitive token] { @context { @var @any $0 5 } }
@def peek [] { @return @caller.variable a }
@def leave [@any] { @if ($0 == 3) { @goto out } @return $0 }
@def half [@int] { ($0 / 2) }
@def ratio [@any @any] { (@half $0 / $1 + $shared) }
@def sign [@any] { @if ($0 < 0) { @return -1 } @var @int above ($0 ? 1 : 0) @return $above }
@def tested [@small] { ($0) }
"""
NUMBERS = ["0", "1", "2", "3", "1", "2", "-3", "7", "13", "2.5", "9223372036854775807"]


class Writer:
    """Writes cells of directives and methods that call each other, and often go wrong."""

    def __init__(self, rng):
        self.rng = rng

    def pick(self, usual, rare=()):
        return self.rng.choice(rare if rare and self.rng.random() < 0.12 else usual)

    def value(self, depth, in_method):
        def inner():
            return self.value(depth - 1, in_method)

        if depth <= 0 or self.rng.random() < 0.25:
            usual = ["$0", "$a", "$count", "1", "2", *["($self -> n)"] * in_method]
            return self.pick(usual, [*NUMBERS, "$shared", "$1", "$conut", '"s"', "@null"])
        usual = [
            lambda: f"({inner()} {self.rng.choice('++-*/%<')} {inner()})",
            lambda: f"({inner()} == {inner()} ? {inner()} : {inner()})",
            lambda: f"($0 > 0 ? @{self.rng.choice('fg')} ($0 - 1) : {inner()})",
            lambda: f"($0 > 0 ? @call $object {self.rng.choice('mn')}x [($0 - 1)] : {inner()})",
            lambda: f"(@new @{self.rng.choice('AB')} [{inner()}] -> n)",
            lambda: f"@leave {inner()}",
            lambda: f"@{self.rng.choice(['abs', 'floor', 'half', 'sign', 'tested'])} {inner()}",
            lambda: f"@{self.rng.choice(['min', 'max', 'ratio'])} {inner()} {inner()}",
            lambda: f"@lambda {{ @return {inner()} }} [{self.pick(['', inner()])}]",
            lambda: f"@fold @map [1 {inner()}] {{ ({inner()}) }} 0 {{ ($0 + $1) }}",
            lambda: f"([{inner()} {inner()}] -> {self.pick('01', ['2', '$0', 'n'])})",
            *[lambda: f"($0 > 0 ? @super mx [($0 - 1)] : {inner()})"] * in_method,
        ]
        rare = [
            lambda: f"@f {inner()}",
            lambda: f"@call {self.pick(['$object', inner()])} {self.pick('mnz')}x [{inner()}]",
            lambda: f"@call $object mx [{inner()} 1]",
            lambda: f"@lambda.value {self.pick(['$kept', '{ ($a + $0) }'])} []",
            lambda: "@peek",
            lambda: f"@lambda @lambda.bind {{ ({inner()}) }} [a {inner()} shared 2] [1]",
            lambda: f"@length @filter [0 {inner()}] {{ @set a $0 @return $0 }}",
            lambda: f"@type.check @small {inner()}",
        ]
        return self.pick(usual, rare)()

    def statement(self, depth, in_method):
        def value():
            return self.value(2, in_method)

        def block():
            return f"{{ {self.statement(depth - 1, in_method)} @write {value()} }}"

        usual = [
            lambda: f"@write [{value()}]",
            lambda: f"@set {self.pick(['a', 'count', 'shared', 'picky'], ['self'])} {value()}",
            lambda: f"@put {'$self' if in_method else '$object'} {self.pick('no', 'pz')} {value()}",
            *[lambda: f"@if ({value()} > 1) {{ @return {value()} }}"] * depth,
            *[lambda: f"@ifelse {value()} {block()} {block()}"] * depth,
            *[lambda: f"@for i 0 2 {block()}"] * depth,
            *[lambda: f"@for a 0 2 {block()}"] * depth,
            *[lambda: f"@block {block()} []"] * depth,
        ]
        rare = [
            lambda: f"@var {self.pick(['@small', '@A', '@any', '1'])} b {value()}",
            lambda: "@make count",
            lambda: f"(1 ? @var @any shared {value()} : 0)",
            lambda: f"@set @token.combine [a] {value()}",
            lambda: "@set kept { ($a) }",
            lambda: f"@pointer.write &{self.rng.choice('0a')} {value()}",
            lambda: "@lambda $redefine []",
            lambda: "@array.set ($object -> mx -> 0) 0 @float",
        ]
        return self.pick(usual, rare)()

    def routine(self, in_method):
        kind = self.pick(["@int", "@int", "@any"], ["@small", "@float", "@A"])
        statements = " ".join(self.statement(1, in_method) for _ in range(self.rng.randint(0, 2)))
        declaration = f"@var {self.pick(['@int', '@any', '@small'])} a $0"
        return f"[{kind}] {{ {declaration} {statements} @return {self.value(2, in_method)} }}"

    def cells(self):
        fields = "@field @int n 1 @field @any o 0 @field @small p 0"
        constructor = "@constructor [@int] { @put $self n $0 }"
        calls = ["@f #", "@g #", "@call $object mx [#]", "@call $object nx [#]"]
        return [
            PRELUDE + "@var @any redefine { @context { @def g [@any] { (40) } } }",
            f"@class A @null {{ {fields} {constructor}\n@method mx {self.routine(True)} }}",
            f"@class B @A {{ @method mx {self.routine(True)}\n@method nx {self.routine(True)} }}",
            f"@def f {self.routine(False)}\n@def g {self.routine(False)}",
            "@var @A object @new @B [2]",
            *[
                f"@print {call.replace('#', self.pick('0123', NUMBERS))} @label out $count"
                for call in calls * 2
            ],
        ]


def _block(rng, depth, in_loop):
    def inner(is_loop=False):
        return _block(rng, depth - 1, in_loop or is_loop)

    test = "(@tick % 3 == 0)"
    simple = [
        lambda: "@write [$x $element]",
        lambda: "@set x ($x + 1)",
        lambda: "@set kept ($kept + [{ $x }])",
        lambda: f"@if {test} {{ @return $x }}",
        lambda: f"({test} ? @goto out : @null)",
        *[lambda: f"@if {test} {{ @{rng.choice(['break', 'continue'])} }}"] * 3 * in_loop,
    ]
    nested = [
        lambda: f"@if {test} {inner()}",
        lambda: f"@ifelse {test} {inner()} {inner()}",
        lambda: f"@while {{ (@tick % 4) }} {inner(True)}",
        lambda: f"@for x 0 2 {{ @if 1 {inner(True)} }}",
        lambda: f"@foreach [a b] {inner(True)}",
        lambda: f"@mine {inner()}",
    ]
    statements = [rng.choice(simple + nested * depth)() for _ in range(rng.randint(1, 3))]
    return f"{{ {'@var @int x @tick ' * (rng.random() < 0.3)}{' '.join(statements)} }}"


def nested_control(rng, count):
    """Cells of loops and branches that are left in every way there is."""
    prelude = """
        @var @int x 0 @var @any element none @var @any kept [] @var @int seed 1
        @def tick [] { @set seed (($seed * 75 + 74) % 65537) @return $seed }
        @def mine [@any] { @for unused 0 1 { @block $0 [] } }
    """
    return [
        prelude,
        *[
            f"@def f [] {_block(rng, 3, False)} @f @print @f @label out "
            "@print @map $kept { @return @lambda $0 [] } @set kept []"
            for _ in range(count)
        ],
    ]
