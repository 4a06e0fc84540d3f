"""Reading program files as people save them, and writing them safely."""

import codecs
import os
import re
import stat
from pathlib import Path
from typing import BinaryIO

from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, ProgramError, Report, diagnostic, error
from boa_kernel.text.source import Source, Span

MAX_SOURCE_BYTES = 5_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_INTERPRETER_LINE = re.compile(r"\A#! ?/[^\r\n]*")
_END_MARK = "\x1a"
"""Ctrl-Z, with which DOS ends a file."""
_SAVE_AS_UTF8 = "Save the file as UTF-8."


def expand_home(name: str) -> Path:
    """The path that a user means by this name, which may start with `~` or `~user`."""
    try:
        return Path(os.path.expanduser(name))  # noqa: PTH111 - pathlib's raises for an unknown user
    except ValueError:
        # The user's name holds a NUL. Opening the file will say so.
        return Path(name)


def _located(path: Path) -> Path:
    """Expands `~/`, unless a folder really has that name: a Path cannot tell `./~/` from `~/`."""
    is_literal = len(path.parts) < 2 or os.path.lexists(path.parts[0])
    return path if is_literal else expand_home(str(path))


def read_source(path: Path, report: Report, span: Span | None = None) -> Source:
    """`span` is the place in a program that asked for the file, if there is one."""
    try:
        path = _located(path)
        with path.open("rb") as stream:
            return read_stream(stream, str(path), report, path)
    except (OSError, ValueError) as failure:
        raise file_error("read", path, failure, span) from None


def read_stream(stream: BinaryIO, name: str, report: Report, path: Path | None = None) -> Source:
    data = stream.read(MAX_SOURCE_BYTES + 1)
    check_size(len(data), name)
    _, text, encoding = _decode(data, name)
    source = Source(name, _INTERPRETER_LINE.sub("", text), path)
    if encoding == "cp1252" and (guess := re.search(r"[^\0-\x7f]", source.text)):
        message = "this file is not UTF-8, so I read it as Windows-1252"
        span = Span(source, *guess.span())
        hint = "If this character looks wrong, save the file as UTF-8."
        report(diagnostic(Kind.WARNING, message, span, hint=hint))
    return source


def check_size(size: int, name: str) -> None:
    if size > MAX_SOURCE_BYTES:
        message = f"{name} is larger than the limit of {MAX_SOURCE_BYTES // 1_000_000} MB"
        raise error(Kind.LIMIT, message, hint="Split the program into smaller parts.")


def appended(path: Path, text: str) -> bytes:
    """The file with `text` on new lines at its end, in the file's own encoding and line ends."""
    try:
        mark, earlier, encoding = _decode(path.read_bytes(), str(path))
    except OSError as failure:
        raise file_error("read", path, failure, None) from None
    line_end = found[0] if (found := re.search(r"\r\n?|\n", earlier)) else "\n"
    if text and earlier and earlier[-1] not in "\r\n":
        earlier += line_end
    try:
        return mark + (earlier + text.replace("\n", line_end)).encode(encoding)
    except UnicodeEncodeError as failure:
        char = wording.character(failure.object[failure.start])
        message = f"cannot append to {path}: its encoding has no {char}"
        raise error(Kind.USAGE, message, hint=_SAVE_AS_UTF8) from None


def write_atomically(path: Path, data: bytes, span: Span | None = None) -> None:
    """Whatever goes wrong, `path` holds either its old contents or all of the new."""
    try:
        path = _located(path)
        target = Path(os.path.realpath(path))
        mode = _mode_if_replaceable(target)
        # The draft is not named after the target, whose name may be as long as a name can be.
        draft = target.with_name(f".boa-kernel-{os.urandom(8).hex()}.tmp")
        try:
            with draft.open("xb") as stream:
                if mode is not None:
                    draft.chmod(mode)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as failure:
        raise file_error("write", path, failure, span) from None


def _mode_if_replaceable(path: Path) -> int | None:
    """The file's mode, or None if it does not exist.

    Raises OSError for a device, a folder or a read-only file, which a rename must not replace.
    """
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise OSError("it is a directory" if stat.S_ISDIR(mode) else "it is not an ordinary file")
    if not mode & stat.S_IWUSR:
        raise OSError("it is read-only")
    return mode


def file_error(action: str, path: Path, failure: Exception, span: Span | None) -> ProgramError:
    reason = getattr(failure, "strerror", None) or str(failure)
    return error(
        Kind.RUNTIME if span else Kind.USAGE, f"cannot {action} {path}: {reason.lower()}", span
    )


def _decode(data: bytes, name: str) -> tuple[bytes, str, str]:
    """The byte-order mark, the text without its end mark, and the encoding."""
    mark = next((each for each in _BYTE_ORDER_MARKS if data.startswith(each)), b"")
    encoding = _BYTE_ORDER_MARKS.get(mark) or _guess_encoding(data)
    if encoding.startswith(("utf-16", "utf-32")) and len(data) % 2:
        # DOS's `copy` adds one byte, whatever the encoding.
        data = data.removesuffix(_END_MARK.encode())
    try:
        text = data[len(mark) :].decode(encoding)
    except UnicodeDecodeError as failure:
        place = len(mark) + failure.start
        message = f"{name} is not text in an encoding I know: byte {place:,} does not fit"
        raise error(Kind.SYNTAX, message, hint=_SAVE_AS_UTF8) from None
    if "\0" in text:
        raise error(Kind.SYNTAX, f"{name} holds binary data, not a program", hint=_SAVE_AS_UTF8)
    # Editors add a line end after the end mark, and a second byte-order mark before the first.
    if (end := text.find(_END_MARK, len(text.rstrip(_END_MARK + " \t\r\n")))) >= 0:
        text = text[:end]
    return mark, text.lstrip("\ufeff"), encoding


def _guess_encoding(data: bytes) -> str:
    # Programs are mostly ASCII, which unmarked UTF-16 pads with a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
