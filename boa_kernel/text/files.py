"""Reading program files as people save them, and writing them safely."""

import os
import re
import stat
from pathlib import Path
from typing import BinaryIO

from boa_kernel.text import decoding, wording
from boa_kernel.text.decoding import SAVE_AS_UTF8, Decoded
from boa_kernel.text.diagnostics import Kind, ProgramError, Report, diagnostic, error
from boa_kernel.text.source import Source, Span

MAX_SOURCE_BYTES = 5_000_000

_INTERPRETER_LINE = re.compile(r"\A#! ?/[^\r\n]*")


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
    decoded = _decode(data, name)
    source = Source(name, _INTERPRETER_LINE.sub("", decoded.text), path)
    is_guessed = decoded.encoding == decoding.GUESSED_ENCODING
    if is_guessed and (guess := re.search(r"[^\0-\x7f]", source.text)):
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
        decoded = _decode(path.read_bytes(), str(path))
    except OSError as failure:
        raise file_error("read", path, failure, None) from None
    earlier, line_end = decoded.text, decoded.line_end
    if text and earlier and earlier[-1] not in "\r\n":
        earlier += line_end
    try:
        return decoded.mark + (earlier + text.replace("\n", line_end)).encode(decoded.encoding)
    except UnicodeEncodeError as failure:
        char = wording.character(failure.object[failure.start])
        message = f"cannot append to {path}: its encoding has no {char}"
        raise error(Kind.USAGE, message, hint=SAVE_AS_UTF8) from None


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


def _decode(data: bytes, name: str) -> Decoded:
    try:
        return decoding.decode(data)
    except decoding.BinaryData:
        reason = "holds binary data, not a program"
    except decoding.NotText as problem:
        reason = str(problem)
    raise error(Kind.SYNTAX, f"{name} {reason}", hint=SAVE_AS_UTF8)
