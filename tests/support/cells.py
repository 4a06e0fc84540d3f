from boa_kernel import render


def play(session, *cells):
    """What the cells show, in order: printed lines, `=> value` and `!! Kind`."""
    shown = []
    for cell in cells:
        result = session.run(cell)
        shown += result.output.splitlines()
        if result.text is not None:
            shown.append(f"=> {result.text}")
        if result.error:
            assert result.error.kind != "InternalError", render(result.error)
            shown.append(f"!! {result.error.kind}")
    return shown
