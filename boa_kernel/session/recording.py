"""Records a program's steps, for `%%trace`."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice

from boa_kernel.backend.protocol import Stop
from boa_kernel.dialects.inspection import Inspector
from boa_kernel.runtime.views import View
from boa_kernel.session.workspace import Workspace
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import headline
from boa_kernel.text.source import Span

_VALUE_WIDTH = 80
_MOST_VARIABLES = 30
_MOST_FRAMES = 12
_MOST_OUTPUT = 20_000


@dataclass(frozen=True)
class Scope:
    title: str
    variables: dict[str, str]
    level: int
    """Its place in the call stack, with the globals at 0."""


@dataclass(frozen=True)
class Step:
    span: Span | None
    event: str
    """Empty if the statement is about to run."""
    scopes: list[Scope]
    """The globals, then the innermost calls, outermost first."""
    output_length: int


class Recorder:
    def __init__(self, workspace: Workspace, most: int) -> None:
        self.steps: list[Step] = []
        self.output = ""
        self.most = most
        self.first_unrecorded: Step | None = None
        """The first step past the limit. Its variables show what the last recorded step changed."""
        self._workspace = workspace
        self._inspector: Inspector | None = None
        self._has_failed = False

    @contextmanager
    def recording(self) -> Iterator[None]:
        with self._workspace.observed_by(self), self._workspace.output.copied_to(self._printed):
            yield

    def step(self, stop: Stop) -> None:
        self._record(stop, "")

    def returning(self, stop: Stop, value: object) -> None:
        inspector = self._workspace.inspector_of(stop)
        if stop.here.function and inspector.ends_call(value):
            result = inspector.result(stop, value)
            given = f" {result.brief(_VALUE_WIDTH)}" if result else ""
            self._record(stop, f"{stop.here.function} returns{given}")

    def failed(self, stop: Stop, problem: Diagnostic) -> None:
        self.steps.append(self._snapshot(stop, headline(problem)))
        self._has_failed = True

    def finish(self, problem: Diagnostic | None) -> None:
        if not self._has_failed:
            event = headline(problem) if problem else "finished"
            self.steps.append(Step(None, event, [self._globals()], len(self.output)))

    def _printed(self, text: str) -> None:
        self.output += text[: _MOST_OUTPUT - len(self.output)]

    def _record(self, stop: Stop, event: str) -> None:
        if len(self.steps) < self.most:
            self.steps.append(self._snapshot(stop, event))
        elif self.first_unrecorded is None:
            self.first_unrecorded = self._snapshot(stop, event)
            stop.stop_watching()

    def _snapshot(self, stop: Stop, event: str) -> Step:
        self._inspector = self._workspace.inspector_of(stop)
        places = list(self._inspector.places(stop))
        scopes = [
            Scope(place.function or "top level", _brief(place.variables()), len(places) - index)
            for index, place in enumerate(places[:_MOST_FRAMES])
        ]
        shown = [
            each
            for each, place in zip(scopes, places, strict=False)
            if place.function or each.variables
        ]
        return Step(
            stop.here.mark.span, event, [self._globals(), *reversed(shown)], len(self.output)
        )

    def _globals(self) -> Scope:
        return Scope("globals", _brief(self._inspector.variables() if self._inspector else {}), 0)


def _brief(variables: dict[str, View]) -> dict[str, str]:
    """The newest, if there are too many."""
    kept = islice(variables.items(), max(0, len(variables) - _MOST_VARIABLES), None)
    return {name: view.brief(_VALUE_WIDTH) for name, view in kept}
