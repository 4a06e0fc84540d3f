"""Makes up Boboscript that mixes every scalar type, operator and cast, with effects in between.

C's promotions, order of evaluation and warnings all differ from Boboscript's in such code.
"""

import re

DEFINITIONS = """
enum Side {LEFT, RIGHT, FAR = 300};
struct Pair { Int n; Char c; Int[2] two; };
class Box { Int n = 2; Double d = 0.5; Pair pair; function step() -> Int { return ++n; }; };
Int shared;
function touch(Int[] cells, Box box) -> Int { box.n++; cells[0]++; write("t"); return ++shared; };
"""
_LOCALS = """shared = 1; Int i = 3, j = -2; Char c = 'a'; Float f = 1.5; Double d = -0.25; Bool b;
    Side e = Side::RIGHT; String s = "hé"; Int[3] a = {1, 2}; Int[] o = new Int[3]; Pair p;
    Box box = new Box(); const Int k = 4;"""
_PLACES = {
    "Int": "i j shared a[Int&1] a[i%3] o[Int&1] p.n p.two[Int&1] box.n box.pair.n",
    "Char": "c p.c",
    "Float": "f",
    "Double": "d box.d",
    "Bool": "b",
    "Side": "e",
    "String": "s",
}
_LITERALS = {
    "Int": "0 1 2 10 (-1) 31 255 256 0x7F 65536 k",
    "Char": r"'a' '\0' '\xff'",
    "Float": "@Float(0.1)",
    "Double": "0.0 2.5 (-0.5) 1e10",
    "Bool": "true false",
    "Side": "Side::LEFT Side::FAR",
    "String": '"" "a%"',
}
_FORMS = {
    "Int": """Whole+Whole Whole-Whole Whole*Whole Whole/Whole Whole%Whole Whole&Whole Whole|Whole
        Whole^Whole Whole>>(Int&7) (Int&255)<<2 -Whole ~Whole +Whole @Int(Number) @Int(Bool)
        abs(Int) min(Int,Whole) floor(Number) round(Number) length(String) touch(a,box) touch(o,box)
        touch(p.two,box) box.step() place++ --place place+=Whole place%=7 place&=Whole""",
    "Char": "@Char(Int&127) @Char(Bool) max(Char,Char) place++",
    "Float": "Float+Whole Float*Float -Float @Float(Number) abs(Float) min(Float,Int) place-=Int",
    "Double": """Double+Number Number*Double Double/Number -Double @Double(Number)
        max(Number,Double) @Double(Bool) place*=Number place--""",
    "Bool": """Number<Number Whole==Whole Whole>=Whole Number!=Number Side==Side Bool==Bool !Bool
        Bool&&Bool Bool||Bool Bool&Bool Bool^Bool Bool|Bool @Bool(Number) String<String
        String!=String place|=Bool""",
    "Side": "@Side(Int&1)",
    "String": "String+String @String(Number) @String(Bool) place+=String",
}
_GROUPS = {
    "Whole": ["Int", "Int", "Char", "Side"],
    "Number": ["Int", "Char", "Float", "Double", "Side"],
}
_HOLE = re.compile(rf"(?<!@)\b(place|{'|'.join([*_FORMS, *_GROUPS])})\b(?!::)")
"""Stands for an expression of that type. After `@`, a type's name is a cast."""


def statements(rng):
    """One line, which prints some expressions and then every variable."""
    kinds = [rng.choice(list(_FORMS)) for _ in range(6)]
    shown = [f"print({_value(rng, kind, 3)}, {_value(rng, 'Number', 1)});" for kind in kinds[:3]]
    ignored = [f"{_value(rng, kind, 2)};" for kind in kinds[3:]]
    last = "print(i, j, shared, Int(c), f, d, b, e, s, a[0], a[1], o[0], p.n, p.two[0], box.n);"
    return " ".join([*_LOCALS.split(), *ignored, *shown, last])


def _value(rng, kind, depth):
    kind = rng.choice(_GROUPS.get(kind, [kind]))
    if depth <= 0 or rng.random() < 0.15:
        form = rng.choice([*_LITERALS[kind].split(), *["place"] * 4])
    else:
        form = f"({rng.choice([*_FORMS[kind].split(), f'place={kind}', f'Bool?{kind}:{kind}'])})"

    def fill(found):
        if found[0] == "place":
            return _HOLE.sub(fill, rng.choice(_PLACES[kind].split()))
        return _value(rng, found[0], depth - 1)

    return _HOLE.sub(fill, form).replace("@", "")
