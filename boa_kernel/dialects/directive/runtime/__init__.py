"""What compiled code calls: calls and jumps, variables, operators, modules and symbols."""
