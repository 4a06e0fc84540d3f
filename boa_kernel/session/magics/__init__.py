"""The magics. All of a cell's are checked before any runs, so a mistyped one changes nothing."""

from collections.abc import Sequence

from boa_kernel.session.cells import MagicCall
from boa_kernel.session.magics import data, files, looking, measuring, plotting, state
from boa_kernel.session.magics.plan import Magic, Plan
from boa_kernel.session.workspace import Workspace
from boa_kernel.text import wording
from boa_kernel.text.diagnostics import Kind, error

MAGICS: dict[str, Magic] = {
    magic.name: magic
    for module in (looking, state, files, data, plotting, measuring)
    for magic in module.MAGICS
}


def plan_magics(workspace: Workspace, calls: Sequence[MagicCall]) -> Plan:
    plan = Plan(workspace, workspace.dialect, MAGICS, calls)
    for call in calls:
        if call.head.text not in MAGICS:
            choices = wording.listing([f"`{name}`" for name in MAGICS])
            message = f"there is no magic {wording.code(call.head.text)}; the choices are {choices}"
            hint = wording.did_you_mean(call.head.text, MAGICS)
            raise error(Kind.USAGE, message, call.head, hint=hint)
        MAGICS[call.head.text].plan(plan, call)
    return plan
