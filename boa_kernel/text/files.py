"""Reading program files as people save them, and writing them safely."""

import codecs
import os
import re
from pathlib import Path
from typing import BinaryIO

from boa_kernel.text.diagnostics import Kind, ProgramError, Report, diagnostic, error
from boa_kernel.text.source import Source, Span

MAX_SOURCE_BYTES = 5_000_000

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_INTERPRETER_LINE = re.compile(r"\A#! ?/[^\r\n]*")
_SAVE_AS_UTF8 = "Save the file as UTF-8."


def read_source(path: Path, report: Report, span: Span | None = None) -> Source:
    """`span` is the place in a program that asked for the file, if there is one."""
    try:
        with path.open("rb") as stream:
            return read_stream(stream, str(path), report, path)
    except (OSError, ValueError) as failure:
        raise file_error("read", path, failure, span) from None


def read_stream(stream: BinaryIO, name: str, report: Report, path: Path | None = None) -> Source:
    data = stream.read(MAX_SOURCE_BYTES + 1)
    check_size(len(data), name)
    encoding = _detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as failure:
        message = f"{name} is not text in an encoding I know: byte {failure.start:,} does not fit"
        raise error(Kind.SYNTAX, message, hint=_SAVE_AS_UTF8) from None
    if "\0" in text:
        raise error(Kind.SYNTAX, f"{name} holds binary data, not a program", hint=_SAVE_AS_UTF8)
    source = Source(name, _INTERPRETER_LINE.sub("", text).rstrip("\x1a"), path)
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


def write_atomically(path: Path, data: bytes, span: Span | None = None) -> None:
    """Whatever goes wrong, `path` holds either its old contents or all of the new."""
    try:
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as failure:
        raise file_error("write", path, failure, span) from None


def file_error(action: str, path: Path, failure: Exception, span: Span | None) -> ProgramError:
    reason = getattr(failure, "strerror", None) or str(failure)
    return error(
        Kind.RUNTIME if span else Kind.USAGE, f"cannot {action} {path}: {reason.lower()}", span
    )


def _detect_encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Programs are mostly ASCII, which unmarked UTF-16 pads with a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
