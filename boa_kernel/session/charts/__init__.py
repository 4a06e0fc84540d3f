"""The charts of `%plot`: a PNG by matplotlib, or our own SVG where matplotlib is missing."""
