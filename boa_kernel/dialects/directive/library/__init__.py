"""The standard library, written in directive Boa itself: one `.boa` file for each module."""
