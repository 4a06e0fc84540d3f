"""Makes programs faster. The dialect is correct without this folder; `world.py` installs it."""
