"""What the standard library offers, so that it need not be read until a program uses it.

Its full names start with the module's name in lower case, as in `lists::IntList`. No program can
write such a name, so a module of its own called `LISTS` never clashes with the library's.
"""

LISTS, MAPS = "LISTS", "MAPS"
EXPORTS = {
    LISTS: ("IntList", "DoubleList", "StringList"),
    MAPS: ("IntMap", "DoubleMap", "StringMap"),
}
MODULE_OF_EXPORT = {name: module for module, names in EXPORTS.items() for name in names}
_BY_PREFIX = {module.lower(): module for module in EXPORTS}


def standard_module_of(full_name: str) -> str | None:
    """None for a name that is the program's own."""
    prefix, separator, _ = full_name.partition("::")
    return _BY_PREFIX.get(prefix) if separator else None
