"""Turns a sketch into images and text. It needs nothing compiled but zlib.

    sketch -> viewport -> raster -> png, description
                       -> svg

`picture` puts these together, and `easel` shows a cell's picture while it is being drawn.
"""
