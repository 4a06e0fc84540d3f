from boa_kernel import render


def play(session, *cells, shows_warnings=False):
    """What the cells show, in order: printed lines, `=> value` and `!! Kind`."""
    shown = []
    for cell in cells:
        result = session.run(cell)
        warnings = [each for each in result.notices if each.kind == "Warning"]
        shown += [f"Warning: {each.message}" for each in warnings if shows_warnings]
        shown += result.output.splitlines()
        if result.text is not None:
            shown.append(f"=> {result.text}")
        if result.error:
            assert result.error.kind != "InternalError", render(result.error)
            shown.append(f"!! {result.error.kind}")
    return shown
