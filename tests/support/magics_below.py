"""Cells, and which of their lines are magics. The kernel and both highlighters must agree."""

CELLS = [
    ("boa", "[int] a = [1];\n%vars\n\n# check #\n  %assert a(0) == 1\n# the end #", [2, 5]),
    ("boa", "print(7)\n%vars", [2]),
    ("boa", "assert(1)\n%assert (2 > 1)", [2]),
    ("boa", "int vars = 2;\n7\n%vars", []),
    ("boa", "int vars = 2;\n7;\n%vars", [3]),
    ("boa", "int n = 2;\n7\n%n", []),
    ("boa", "1; #\n%vars #", []),
    ("boa", "1; #\n%vars #\n%assert 1", [3]),
    ("boa", '"text\n%vars "', []),
    ("boa", 'int n;\n%assert length("#") == 1\n%vars', [2, 3]),
    ("boboscript", "Int plot = 4;\nInt n = 7\n%plot + 1;", []),
    ("boboscript", "Int n = 1; /*\n%vars\n*/\n%assert n == 1\n// done", [4]),
    ("boboscript", "for (Int i = 0; i < 2; i++) { }\n%draw", [2]),
    ("directive", "@var @int vars 1\n%vars\n# done", [2]),
    ("directive", '@print "a\n%vars "', []),
    ("bbb", "10 a = 1\nrun\n%assert a = 1\nrem done\n%vars", [3, 5]),
]
