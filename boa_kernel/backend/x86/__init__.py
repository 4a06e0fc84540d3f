"""Runs single x86-64 instructions on the real processor, against registers that a session keeps.

`registers` and `instructions` list all that may run. `forms` checks one use of an instruction and
writes it as assembly, using only text from those lists. `machine_code` compiles that, and
`processor` holds the registers and runs it.
"""
