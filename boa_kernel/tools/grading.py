"""Settings for `nbgrader_config.py`."""

from nbgrader.preprocessors import ClearSolutions

from boa_kernel.tools.companions import BY_KERNEL, notation_of


def code_stubs() -> dict[str, str]:
    """What replaces a solution, by language. nbgrader's own languages are kept."""
    ours = {name: notation_of(each).comment("YOUR CODE HERE") for name, each in BY_KERNEL.items()}
    return {**ClearSolutions().code_stub, **ours}
