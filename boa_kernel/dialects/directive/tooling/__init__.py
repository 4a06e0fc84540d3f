"""What completion, the magics, the debugger and outside tools need to know of directive Boa."""
