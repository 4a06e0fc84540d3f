"""Groups items into statements, and compiles them to IR when execution reaches them."""
