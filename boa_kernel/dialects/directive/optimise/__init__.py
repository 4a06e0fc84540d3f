"""Makes programs faster. The dialect is correct without this folder; `world.py` installs it.

Code is *busy* if it is in a loop, or is the body of a directive or lambda that has been called
`links.BUSY` times. Only busy code is given the longer, faster forms.

`BlockLowering`, `VariableLowering` and `OptimisingLowering` extend the plain `Lowering`, in that
order. Start at `lowering.py`, which hands each kind of item to one of the other modules.
"""
