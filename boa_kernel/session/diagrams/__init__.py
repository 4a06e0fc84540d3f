"""Boxes and arrows for a program's memory, for `%draw` and `%%trace`.

`snapshots` copies the values. `boxes` draws each call and object, `placement` decides where the
objects go, and `arrows` joins them. `scenes` puts these together as `shapes`, one set per moment.
"""
