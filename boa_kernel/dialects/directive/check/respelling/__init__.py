"""Respells a cell that was written as in another language, or with its sigils and brackets awry.

    before:  for (int i = 0; i < 3; i++) { print("n: ", i); }
    after:   @for i 0 3 { @print ("n: " + @stringofnum $i) }

It reads a loose superset of directive Boa, in which a line's end usually ends a statement. A
statement that needs no change is kept as written. The result is only ever offered as a correction.
"""
