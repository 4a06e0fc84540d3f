"""What a program has drawn, as data. `session.pictures` turns it into images."""
