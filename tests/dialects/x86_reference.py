"""What each instruction does, worked out with Python's integers from the processor's definition.

A rule takes the size in bits, the carry flag and the operands' unsigned values. It gives the first
operand's new value, and those flags that the definition settles.
"""


def signed(value, bits):
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def _status(value, bits):
    value %= 2**bits
    parity = (value % 256).bit_count() % 2 == 0
    return {"zf": value == 0, "sf": signed(value, bits) < 0, "pf": parity}


def _sum(bits, a, b, carry, sign):
    exact = a + sign * (b + carry)
    exact_signed = signed(a, bits) + sign * (signed(b, bits) + carry)
    return exact, {
        **_status(exact, bits),
        "cf": not 0 <= exact < 2**bits,
        "of": exact_signed != signed(exact, bits),
        "af": not 0 <= a % 16 + sign * (b % 16 + carry) < 16,
    }


def _step(bits, carry, a, sign):
    value, flags = _sum(bits, a, 1, 0, sign)
    return value, {**flags, "cf": carry}


def _logic(value, bits):
    return value, {**_status(value, bits), "cf": 0, "of": 0}


def _product(bits, a, b):
    exact = signed(a, bits) * signed(b, bits)
    return exact, dict.fromkeys(("cf", "of"), exact != signed(exact, bits))


def _digits(value, bits):
    return format(value, f"0{bits}b")


def _turned(digits, left):
    left %= len(digits)
    return digits[left:] + digits[:left]


def _through_carry(bits, carry, a, left):
    digits = _turned(str(carry) + _digits(a, bits), left)
    return int(digits[1:], 2), {"cf": int(digits[0])}


def _bit(change):
    return lambda n, _, a, b: (change(a, 2 ** (b % n)), {"cf": a >> b % n & 1})


UNARY = {
    "inc": lambda n, c, a: _step(n, c, a, 1),
    "dec": lambda n, c, a: _step(n, c, a, -1),
    "neg": lambda n, _, a: _sum(n, 0, a, 0, -1),
    "not": lambda n, c, a: (2**n - 1 - a, {"cf": c}),
    "bswap": lambda n, c, a: (int.from_bytes(a.to_bytes(n // 8, "big"), "little"), {"cf": c}),
}
BINARY = {
    "mov": lambda n, c, a, b: (b, {"cf": c}),
    "add": lambda n, _, a, b: _sum(n, a, b, 0, 1),
    "adc": lambda n, c, a, b: _sum(n, a, b, c, 1),
    "sub": lambda n, _, a, b: _sum(n, a, b, 0, -1),
    "sbb": lambda n, c, a, b: _sum(n, a, b, c, -1),
    "cmp": lambda n, _, a, b: (a, _sum(n, a, b, 0, -1)[1]),
    "and": lambda n, _, a, b: _logic(a & b, n),
    "or": lambda n, _, a, b: _logic(a | b, n),
    "xor": lambda n, _, a, b: _logic(a ^ b, n),
    "test": lambda n, _, a, b: (a, _logic(a & b, n)[1]),
    "imul": lambda n, _, a, b: _product(n, a, b),
    "bt": _bit(lambda a, _: a),
    "bts": _bit(lambda a, bit: a | bit),
    "btr": _bit(lambda a, bit: a & ~bit),
    "btc": _bit(lambda a, bit: a ^ bit),
    "bsf": lambda n, _, a, b: (_digits(b, n)[::-1].find("1") if b else None, {"zf": b == 0}),
    "bsr": lambda n, _, a, b: (b.bit_length() - 1 if b else None, {"zf": b == 0}),
    "popcnt": lambda n, _, a, b: (_digits(b, n).count("1"), {"zf": b == 0}),
    "lzcnt": lambda n, _, a, b: (n - b.bit_length(), {"cf": b == 0}),
    "tzcnt": lambda n, _, a, b: (n - len(_digits(b, n).rstrip("0")), {"cf": b == 0}),
}
SHIFTS = {
    "shl": lambda n, _, a, k: (a * 2**k, {"cf": a >> n - k & 1}),
    "sal": lambda n, _, a, k: (a * 2**k, {"cf": a >> n - k & 1}),
    "shr": lambda n, _, a, k: (a // 2**k, {"cf": a >> k - 1 & 1}),
    "sar": lambda n, _, a, k: (signed(a, n) // 2**k, {"cf": a >> k - 1 & 1}),
    "rol": lambda n, _, a, k: (int(_turned(_digits(a, n), k), 2), {}),
    "ror": lambda n, _, a, k: (int(_turned(_digits(a, n), -k), 2), {}),
    "rcl": lambda n, c, a, k: _through_carry(n, c, a, k),
    "rcr": lambda n, c, a, k: _through_carry(n, c, a, -k),
}
"""For a count from 1 to one less than the size."""


def conditions(a, b):
    """Which hold after `cmp` of two signed 64-bit values."""
    flags, unsigned_a, unsigned_b = _sum(64, a % 2**64, b % 2**64, 0, -1)[1], a % 2**64, b % 2**64
    held = {"e": a == b, "z": a == b, "l": a < b, "le": a <= b, "g": a > b, "ge": a >= b}
    held |= {"b": unsigned_a < unsigned_b, "be": unsigned_a <= unsigned_b, "c": flags["cf"]}
    held |= {"a": unsigned_a > unsigned_b, "ae": unsigned_a >= unsigned_b}
    held |= {"s": flags["sf"], "o": flags["of"], "p": flags["pf"]}
    opposites = {f"n{code}": not holds for code, holds in held.items()}
    return held | opposites | {"pe": flags["pf"], "po": not flags["pf"]}
