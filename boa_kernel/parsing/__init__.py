"""The PEG driver that every dialect parses with."""
