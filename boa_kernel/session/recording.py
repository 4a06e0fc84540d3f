"""Records a program's steps, for `%%trace`."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, islice

from boa_kernel.backend.protocol import Outcome, Stop
from boa_kernel.dialects.inspection import Inspector, Place
from boa_kernel.dialects.protocol import Dialect
from boa_kernel.runtime.views import Numbering, View
from boa_kernel.session.diagrams import indexes
from boa_kernel.session.diagrams.descriptions import changed_paths
from boa_kernel.session.diagrams.reachability import holders_of
from boa_kernel.session.diagrams.scenes import Moment
from boa_kernel.session.diagrams.snapshots import GLOBALS, Call, Camera, Snapshot
from boa_kernel.session.workspace import Workspace
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Diagnostic
from boa_kernel.text.rendering import headline
from boa_kernel.text.source import Source, Span

_VALUE_WIDTH = 80
_MOST_CALLS, _MOST_PLACES = 12, 40
_MOST_OUTPUT = 20_000
_MOST_PARTS = 400_000
"""Copying each value takes time, so a program with many of them gets fewer steps."""
_WORD = re.compile(r"\w+")


@dataclass(frozen=True)
class Step:
    span: Span | None
    event: str
    """Empty if the statement is about to run."""
    function: str | None
    depth: int
    moment: Moment
    outcome: Outcome | None
    """How the condition that was tested just before this step came out."""
    output_length: int


class Recorder:
    def __init__(self, workspace: Workspace, most: int) -> None:
        self.steps: list[Step] = []
        self.output = ""
        self.dialects: dict[Source, Dialect] = {}
        self.first_unrecorded: Step | None = None
        """The first step past the limit. Its variables show what the last recorded step changed."""
        self.most = most
        self._workspace = workspace
        self._numbering = Numbering()
        self._camera = Camera(self._numbering)
        self._inspector: Inspector | None = None
        self._has_failed = False
        self._outcome: Outcome | None = None
        self._previous = Snapshot()
        self._keys = count(GLOBALS - 1, -1)
        self._call_keys: list[int] = []
        """For each call in progress, outermost first."""
        self._hidden: set[str] = set()
        """The globals that existed at the last step, but were not shown."""
        self._depth_at_top_level = 0
        self._in_blocks: dict[str, View] = {}
        self._scanned: set[Span] = set()
        self._words_run: set[str] = set()
        """Those of the code that has run. A global is shown if its name is among them."""
        self._index_uses: set[indexes.Use] = set()

    @contextmanager
    def recording(self) -> Iterator[None]:
        with self._workspace.observed_by(self), self._workspace.output.withheld(self._printed):
            yield

    def step(self, stop: Stop) -> None:
        self._record(stop, "")

    def returning(self, stop: Stop, value: object) -> None:
        inspector = self._workspace.inspector_of(stop)
        if stop.here.function and inspector.ends_call(value):
            result = inspector.result(stop, value)
            given = f" {self._brief(result)}" if result else ""
            self._record(stop, f"{stop.here.function} returns{given}")
            del self._call_keys[-1:]
        else:
            self._outcome = stop.outcome or self._outcome

    def failed(self, stop: Stop, problem: Diagnostic) -> None:
        self.steps.append(self._step_at(stop, headline(problem), has_failed=True))
        self._has_failed = True

    def finish(self, problem: Diagnostic | None) -> None:
        if not self._has_failed:
            event, moment = headline(problem) if problem else "finished", self._moment({}, [])
            self.steps.append(Step(None, event, None, 0, moment, self._outcome, len(self.output)))

    def _brief(self, view: View) -> str:
        return view.brief(_VALUE_WIDTH, self._numbering)

    def _printed(self, text: str) -> None:
        if len(self.output) + len(text) > _MOST_OUTPUT:
            self._workspace.output.release()
        self.output += text[: _MOST_OUTPUT - len(self.output)]

    def _record(self, stop: Stop, event: str) -> None:
        if len(self.steps) < self.most and self._camera.parts_copied < _MOST_PARTS:
            self.steps.append(self._step_at(stop, event))
        elif self.first_unrecorded is None:
            self.first_unrecorded = self._step_at(stop, event)
            # The final step must show the changes since the last recorded step, not since this one.
            self._previous = self.steps[-1].moment.snapshot
            self._workspace.output.release()
            stop.stop_watching()

    def _step_at(self, stop: Stop, event: str, *, has_failed: bool = False) -> Step:
        self._inspector = self._workspace.inspector_of(stop)
        span = stop.here.mark.span
        places, depth = self._calls(self._inspector, stop, None if has_failed else _MOST_PLACES)
        self._read_code(span if places else span.source.whole(), stop)
        del self._call_keys[depth:]
        self._call_keys += [next(self._keys) for _ in range(depth - len(self._call_keys))]
        innermost = zip(self._call_keys[::-1][:_MOST_CALLS], places, strict=False)
        calls = [Call(key, place.function or "", place.variables()) for key, place in innermost]
        moment = self._moment(self._in_blocks, calls[::-1], depth - len(calls))
        outcome, self._outcome = stop.outcome or self._outcome, None
        function = places[0].function if places else None
        return Step(span, event, function, depth, moment, outcome, len(self.output))

    def _calls(self, inspector: Inspector, stop: Stop, most: int | None) -> tuple[list[Place], int]:
        """The innermost calls, and how many there are in all.

        Reading a whole deep stack at every step would take quadratic time. So beyond `most`, the
        count is the inspector's, and the top level's block variables stay as they were last read.
        """
        places = list(islice(inspector.places(stop), most))
        calls = [place for place in places if place.function]
        if len(places) == most:
            return calls, max(len(calls), inspector.depth(stop) - self._depth_at_top_level)
        self._depth_at_top_level = inspector.depth(stop) - len(calls)
        top_level = [place.variables() for place in reversed(places) if not place.function]
        self._in_blocks = {name: view for each in top_level for name, view in each.items()}
        return calls, len(calls)

    def _read_code(self, code: Span, stop: Stop) -> None:
        if code.source not in self.dialects:
            self.dialects[code.source] = self._workspace.dialect_of(stop)
            self._index_uses |= indexes.uses_in(self._case_folded(code.source.whole()))
        if code not in self._scanned:
            self._scanned.add(code)
            self._words_run.update(_WORD.findall(self._case_folded(code)))

    def _case_folded(self, code: Span) -> str:
        return code.text.lower() if self.dialects[code.source].ignores_case else code.text

    def _moment(
        self, in_blocks: Mapping[str, View], calls: list[Call], hidden_calls: int = 0
    ) -> Moment:
        """`in_blocks` has the variables of top-level blocks, which share the globals' box."""
        every_global = self._inspector.variables() if self._inspector else {}

        def take() -> Snapshot:
            shown = {
                n: v for n, v in every_global.items() if set(_WORD.findall(n)) <= self._words_run
            }
            return self._camera.take([Call(GLOBALS, "globals", {**shown, **in_blocks}), *calls])

        snapshot, lost = take(), list[int]()
        if (gone := self._previous.objects.keys() - snapshot.objects.keys()) and not hidden_calls:
            roots = [("", view) for call in calls for view in call.variables.values()]
            roots += [*(("", view) for view in in_blocks.values()), *every_global.items()]
            holders = holders_of(gone, roots)
            lost = sorted(gone - holders.keys())
            # Shows any hidden global that still holds an object that has just left the diagram.
            if words := set(_WORD.findall(" ".join(holders.values()))) - self._words_run:
                self._words_run |= words
                snapshot = take()
        if hidden_calls:
            snapshot.notes.append(
                f"{wording.count(hidden_calls, 'more call')}, further out, not shown."
            )
        shown_now = {name for name, _ in snapshot.calls[GLOBALS].contents.parts}
        changed = (
            changed_paths(self._previous, snapshot, shown_now & self._hidden) if self.steps else []
        )
        self._hidden = every_global.keys() - shown_now
        self._previous = snapshot
        return Moment(snapshot, indexes.pointers(snapshot, self._index_uses), changed, lost)
