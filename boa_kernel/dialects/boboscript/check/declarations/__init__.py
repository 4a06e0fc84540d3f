"""The first pass: finds names, constants, signatures and members, and checks no body."""
