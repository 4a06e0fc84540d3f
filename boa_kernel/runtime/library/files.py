"""The library's functions for text files. A path starts from the current folder, or from `~`."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from boa_kernel.runtime.faults import Fault
from boa_kernel.runtime.library.context import Context
from boa_kernel.runtime.library.rows import Effect, Topic
from boa_kernel.runtime.limits import Limits, how_to_raise
from boa_kernel.text import decoding, wording
from boa_kernel.text.decoding import SAVE_AS_UTF8, Decoded
from boa_kernel.text.diagnostics import Kind, ProgramError, diagnostic
from boa_kernel.text.files import expand_home, file_error, write_atomically

TOPIC = Topic("Files")
_CHUNK_BYTES = 1 << 20


@TOPIC.add(
    "readfile(path: string) -> string",
    "The text of a file, with its line ends as `\\n`.",
    example='writefile("note.txt", "Back soon");\nreadfile("note.txt")',
    effect=Effect.OUTSIDE,
    faults=(Kind.RUNTIME, Kind.LIMIT),
)
def read_file(context: Context, name: str) -> str:
    decoded = _decoded("read", name, read_bytes(name, context.limits))
    text = decoding.with_newlines(decoded.text)
    if decoded.encoding == decoding.GUESSED_ENCODING and (guess := re.search(r"[^\0-\x7f]", text)):
        message = f"{name} is not UTF-8, so I read it as Windows-1252"
        place = f"{wording.character(guess[0])} on line {decoding.line_of(text, guess.start()):,}"
        hint = f"If {place} looks wrong, save the file as UTF-8."
        context.console.report(diagnostic(Kind.WARNING, message, hint=hint))
    return text


@TOPIC.add(
    "readlines(path: string) -> strings",
    "The lines of a file, without their ends.",
    example='writefile("list.txt", "eggs\\nflour\\n");\nreadlines("list.txt")',
    effect=Effect.OUTSIDE,
    faults=(Kind.RUNTIME, Kind.LIMIT),
)
def read_lines(context: Context, name: str) -> list[str]:
    text = read_file(context, name)
    # `splitlines` would also cut at a form feed, and at several other rare characters.
    return text.removesuffix("\n").split("\n") if text else []


@TOPIC.add(
    "writefile(path: string, text: string)",
    "Makes or replaces a file, in UTF-8. It adds no line end.",
    example='writefile("note.txt", "Back soon\\n")',
    effect=Effect.OUTSIDE,
    faults=(Kind.RUNTIME,),
)
def write_file(_context: Context, name: str, text: str) -> None:
    _replace(name, _encoded(name, text, "utf-8"))


@dataclass(frozen=True)
class _LastAppend:
    """A file as `appendfile` left it. While it stays so, it need not be read again."""

    stamp: tuple[int, ...] | None
    encoding: str
    line_end: str


class _Appends(dict[str, _LastAppend]):
    """By the name that the program used."""


@TOPIC.add(
    "appendfile(path: string, text: string)",
    "Adds to the end of a file, in its own encoding and line ends, or makes the file.",
    example='appendfile("log.txt", "one more line\\n")',
    effect=Effect.OUTSIDE,
    faults=(Kind.RUNTIME, Kind.LIMIT),
)
def append_file(context: Context, name: str, text: str) -> None:
    appends, path = context.state(_Appends), _path("write", name)
    last, stamp = appends.get(name), _stamp(path)
    if last and stamp and last.stamp == stamp:
        encoding, line_end = last.encoding, last.line_end
        data = _encoded(name, text.replace("\n", line_end), encoding)
        with context.interrupts.deferred():
            _extend(name, data)
    else:
        earlier = read_bytes(name, context.limits) if os.path.isfile(path) else b""  # noqa: PTH113
        decoded = _decoded("append to", name, earlier)
        encoding, line_end = decoded.encoding, decoded.line_end
        whole = decoded.text + text.replace("\n", line_end)
        _replace(name, decoded.mark + _encoded(name, whole, encoding))
    appends[name] = _LastAppend(_stamp(path), encoding, line_end)


@TOPIC.add(
    "exists(path: string) -> condition",
    "Whether there is a file or a folder of this name.",
    example='exists("note.txt")',
    effect=Effect.OUTSIDE,
)
def exists(_context: Context, name: str) -> bool:
    return bool(name) and _stamp(expand_home(name)) is not None


def read_bytes(name: str, limits: Limits) -> bytes:
    """Refuses a file with more bytes than a string may have characters, before reading it."""
    chunks, size = [], 0
    try:
        with _path("read", name).open("rb") as stream:
            _check_size(name, os.fstat(stream.fileno()).st_size, limits)
            # A pipe or a device does not know its size, so it is counted as it comes.
            while chunk := stream.read(_CHUNK_BYTES):
                _check_size(name, size := size + len(chunk), limits)
                chunks.append(chunk)
    except (OSError, ValueError) as failure:
        raise _refusal("read", name, failure) from None
    return b"".join(chunks)


def _check_size(name: str, size: int, limits: Limits) -> None:
    if size > limits.size:
        message = f"{name} is larger than the limit of {wording.count(limits.size, 'byte')}"
        raise Fault(Kind.LIMIT, message, how_to_raise("size"))


def _path(action: str, name: str) -> Path:
    """An empty name is refused, because a Path would take it for the current folder."""
    if not name:
        raise Fault(Kind.RUNTIME, f"cannot {action} a file whose name is empty")
    return expand_home(name)


def _stamp(path: Path) -> tuple[int, ...] | None:
    """Changes when the file does. None if there is no such file."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_mode


def _decoded(action: str, name: str, data: bytes) -> Decoded:
    try:
        return decoding.decode(data)
    except decoding.NotText as problem:
        raise Fault(Kind.RUNTIME, f"cannot {action} {name}: it {problem}", SAVE_AS_UTF8) from None


def _encoded(name: str, text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding)
    except UnicodeEncodeError as failure:
        missing = wording.character(failure.object[failure.start])
        message = f"cannot write {name}: its encoding has no {missing}"
        raise Fault(Kind.RUNTIME, message, None if encoding == "utf-8" else SAVE_AS_UTF8) from None


def _replace(name: str, data: bytes) -> None:
    try:
        write_atomically(_path("write", name), data)
    except ProgramError as failure:
        raise Fault(Kind.RUNTIME, failure.diagnostics[0].message) from None


def _extend(name: str, data: bytes) -> None:
    """If only part of the data can be written, as on a full disk, that part is taken back."""
    try:
        with expand_home(name).open("ab", buffering=0) as stream:
            size = stream.tell()
            try:
                while data:
                    data = data[stream.write(data) :]
            except OSError:
                stream.truncate(size)
                raise
    except OSError as failure:
        raise _refusal("write", name, failure) from None


def _refusal(action: str, name: str, failure: Exception) -> Fault:
    message = file_error(action, Path(name), failure, None).diagnostics[0].message
    is_missing = isinstance(failure, FileNotFoundError)
    return Fault(Kind.RUNTIME, message, _similar_name(name) if is_missing else None)


def _similar_name(name: str) -> str | None:
    path = expand_home(name)
    try:
        return wording.did_you_mean(path.name, [each.name for each in path.parent.iterdir()])
    except OSError:
        return None
