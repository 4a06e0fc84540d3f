"""Random BBB programs, and a plain statement-by-statement reading of them.

It shares no code with the product. A program maps line numbers to lists of statements, and a
statement is a word and its operand. Every program works on the variable `a` and the array `t`.
"""

from bisect import bisect_left

DEEPEST, MOST_STEPS, BOUND = 5, 300, 4

_SPELLINGS = {
    "if goto": "if a mod 2 = {0} mod 2 goto {0}",
    "if": "if a mod 3 <> {} then",
    "let": "let a = a + {}",
    "for": "for {0[0]} = {0[1]} to {0[2]} step {0[3]}",
    "count": "for {} = 1 to 2",
    "computed goto": "goto {} + a mod 2",
    "computed gosub": "gosub {} + a mod 2",
    "on goto": "on a mod 4 goto {0[0]}, {0[1]}, {0[2]}",
    "on gosub": "on a mod 3 + 1 gosub {0[0]}, {0[1]}, {0[2]}",
    "store": "t(a mod {}) = a",
    "load": "print t({})",
    "dim": f"dim t({BOUND})",
    "read": "read a",
    "show": "print i * 100 + j",
}


class Stopped(Exception):
    """Holds the kind of error, and the lines of the call stack."""


def spelt(statements):
    texts = [_SPELLINGS.get(word, word + " {}").format(operand) for word, operand in statements]
    return " : ".join(texts).replace("then :", "then").strip()


def original_program(rng, length):
    def statement(number):
        later, anywhere = rng.randint(min(number + 1, length), length), rng.randint(1, length)
        soon = min(number + rng.randint(1, 4), length)
        return rng.choice(
            [
                *[("if goto", soon), ("if goto", soon), ("goto", soon), ("print", number)],
                *[("gosub", later), ("gosub", later), ("gosub", anywhere), ("if goto", later)],
                *[("return", ""), ("return", ""), ("let", 1), ("let", 9000), ("print", number)],
                *[("goto", later), ("count", rng.choice("ij")), ("next", rng.choice("ij"))],
                ("let", 1),
            ]
        )

    lines = {number: [statement(number)] for number in range(1, length + 1)}
    # Chance alone seldom writes an `if` with an `else`.
    at = rng.randint(1, length - 5)
    return lines | {at: [("if goto", at + 3)], at + 2: [("goto", at + rng.randint(3, 5))]}


def extended_program(rng, length, words):
    """A program of the original kind, among whose statements others with these words are put."""

    def statement(number):
        later = [rng.randint(min(number + 1, length), length) for _ in range(3)]
        loop = rng.choice("ij"), rng.randint(0, 2), rng.randint(0, 2), rng.choice([1, 1, -1])
        operands = {"for": loop, "count": loop[0], "on goto": later, "on gosub": later, "let": 1}
        operands |= dict.fromkeys(("gosub", "computed goto", "computed gosub"), later[0])
        operands |= {"store": rng.randint(3, 7), "load": rng.randint(0, BOUND), "print": number}
        operands |= {"data": rng.randint(0, 99)}
        word = rng.choice(words)
        return word, operands.get(word, "")

    lines = original_program(rng, length)
    for number, statements in lines.items():
        # A stray `return` or `next` ends a run early, so there should be fewer of them.
        if statements[0][0] in ("return", "next") and number < length / 2:
            statements[0] = ("print", number)
        for _ in range(rng.choice([0, 1, 2, 2])):
            guard = [("if", rng.randint(0, 2))] * (rng.random() < 0.3)
            position = rng.randint(0, len(statements))
            statements[position:position] = [*guard, statement(number)]
        if len(spelt(statements)) > 76:
            lines[number] = [("print", number)]
    lines[1] = [("dim", ""), ("let", 1)]
    return lines


class Reading:
    def __init__(self, lines):
        self.printed, self.words = [], []
        self._steps = [(n, *each) for n, statements in lines.items() for each in statements]
        self._data = [operand for _, word, operand in self._steps if word == "data"]
        self._unread = list(self._data)
        self._values = {"a": 0, "i": 0, "j": 0}
        self._at, self._returns, self._loops, self._array = 0, [], [], []

    def run(self):
        for _ in range(MOST_STEPS):
            if self._at == len(self._steps):
                return
            self._line, word, operand = self._steps[self._at]
            self.words.append(word if (word, operand) != ("next", "") else "next alone")
            self._at += 1
            self._jump(word, operand)
            self._compute(word, operand)
        raise TimeoutError

    def _stop(self, kind):
        raise Stopped(kind, [self._line, *(self._steps[at - 1][0] for at in self._returns[::-1])])

    def _start_of(self, number):
        return bisect_left(self._steps, (number,))

    def _jump(self, word, target):
        a = self._values["a"]
        if word in ("if", "if goto") and (a % 3 == target if word == "if" else (a - target) % 2):
            self._at = self._start_of(self._line + 1)
        elif word.endswith(("goto", "gosub")):
            if word == "on goto" and a % 4 == 0:
                self._stop("ValueError")
            if word.startswith("on"):
                target = target[a % 4 - 1 if word == "on goto" else a % 3]
            target += a % 2 if word.startswith("computed") else 0
            if target > self._steps[-1][0]:
                self._stop("RuntimeError")
            if word.endswith("gosub"):
                if len(self._returns) == DEEPEST:
                    self._stop("RecursionError")
                self._returns.append(self._at)
            self._at = self._start_of(target)
        elif word == "return":
            if not self._returns:
                self._stop("RuntimeError")
            self._at = self._returns.pop()
            self._loops = [loop for loop in self._loops if loop[1] <= len(self._returns)]
        elif word in ("for", "count"):
            self._begin_loop(*(target if word == "for" else (target, 1, 2, 1)))
        elif word == "next":
            self._continue_loop(target)

    def _begin_loop(self, name, start, limit, step):
        self._values[name], depth = start, len(self._returns)
        self._loops = [loop for loop in self._loops if loop[:2] != (name, depth)]
        if (limit - start) * step >= 0:
            self._loops.append((name, depth, limit, step, self._at))
            return
        inner = ""
        for at in range(self._at, len(self._steps)):
            _, word, operand = self._steps[at]
            if word in ("for", "count"):
                inner += operand[0]
            elif word == "next" and (operand == name or not operand + inner):
                self._at = at + 1
                return
            elif word == "next" and operand in inner:
                inner = inner[: inner.rindex(operand or inner[-1])]
        self._stop("RuntimeError")

    def _continue_loop(self, name):
        while name and self._loops and self._loops[-1][0] != name:
            self._loops.pop()
        if not self._loops:
            self._stop("RuntimeError")
        name, _, limit, step, body = self._loops[-1]
        self._values[name] += step
        if (limit - self._values[name]) * step >= 0:
            self._at = body
        else:
            self._loops.pop()

    def _compute(self, word, operand):
        values = self._values
        if word == "let":
            values["a"] += operand
            if values["a"] > 32767:
                self._stop("OverflowError")
        elif word in ("print", "show"):
            self.printed.append(str(operand or values["i"] * 100 + values["j"]))
        elif word == "dim":
            self._array = [0] * (BOUND + 1)
        elif word == "store":
            if values["a"] % operand > BOUND:
                self._stop("IndexError")
            self._array[values["a"] % operand] = values["a"]
        elif word == "load":
            self.printed.append(str(self._array[operand]))
        elif word == "read":
            if not self._unread:
                self._stop("RuntimeError")
            values["a"] = self._unread.pop(0)
        elif word == "restore":
            self._unread = list(self._data)
