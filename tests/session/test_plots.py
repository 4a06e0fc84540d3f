"""`%plot` with several series, grids and labels. The tests read the figure that matplotlib has."""

import operator

import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.text import Text

from boa_kernel import Session, render
from tests.support.pictures import opened

ARRAYS = """%dialect directive
@var @any x [10 20 30]  @var @any a [1 9 4]  @var @any b [0.5 2 3]
@var @any short [7]  @var @any names ["p" "q" "r"]
@var @any grid [[1 2 3] [4 5 6]]  @var @any ragged [$a $short]
@var @any words [$names]  @var @any cube [$grid]"""


@pytest.fixture
def plot(boa, monkeypatch):
    figures, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda f, *a, **k: (figures.append(f), save(f, *a, **k)))
    assert boa.run(ARRAYS).ok

    def plot(line, session=boa):
        result = session.run(f"%plot {line}")
        assert result.ok, render(result.error)
        return figures[-1], result.displays[0]["text/plain"]

    return plot


@pytest.mark.parametrize(
    ("line", "points"),
    [
        ("x a", [([10, 20, 30], [1, 9, 4])]),
        ("x a b", [([10, 20, 30], [1, 9, 4]), ([10, 20, 30], [0.5, 2, 3])]),
        ("x a, b", [([10, 20, 30], [1, 9, 4]), ([10, 20, 30], [0.5, 2, 3])]),
        ("a, short", [([0, 1, 2], [1, 9, 4]), ([0], [7])]),
        ("a ,short", [([0, 1, 2], [1, 9, 4]), ([0], [7])]),
        ("a,short", [([0, 1, 2], [1, 9, 4]), ([0], [7])]),
    ],
)
def test_the_first_name_is_x_unless_a_comma_follows_it(plot, line, points):
    lines = plot(line)[0].axes[0].lines
    assert [(list(each.get_xdata()), list(each.get_ydata())) for each in lines] == points


@pytest.mark.parametrize("kind", ["--line", "--scatter", "--bar", "--hist"])
def test_several_series_are_named(plot, kind):
    figure, text = plot(f"a, b {kind}")
    assert [each.get_text() for each in figure.legends[0].get_texts()] == ["a", "b"]
    assert text.endswith("a has 3 values, from 1 to 9; b has 3 values, from 0.5 to 3")


def test_bars_stand_side_by_side_and_in_view(plot):
    [axes] = plot("names a b --bar")[0].axes
    lefts = [bar.get_x() for bar in axes.patches]
    assert lefts == pytest.approx([-0.4, 0.6, 1.6, 0, 1, 2])
    assert axes.get_xlim()[0] < -0.4 < 2.4 < axes.get_xlim()[1]


def test_axis_labels(plot):
    figure, text = plot('x a --xlabel "time ($)" --ylabel ""')
    assert (figure.axes[0].get_xlabel(), figure.axes[0].get_ylabel()) == ("time ($)", "")
    assert text.endswith("across: time ($)")


def test_a_grid_is_an_image_with_its_first_row_on_top(plot):
    figure, text = plot("grid")
    assert figure.axes[0].images[0].get_array().tolist() == [[1, 2, 3], [4, 5, 6]]
    assert figure.axes[0].yaxis_inverted()
    assert text == "image plot of grid: 2 rows of 3 values, from 1 to 6"


@pytest.mark.parametrize(
    ("dialect", "code", "line"),
    [
        ("boboscript", "Bool[2][2] g; g[0][1] = true;", "g"),
        ("boa", "[int] g = [0, 1, 0, 0];", "g --columns 2"),
    ],
)
def test_grids_of_other_dialects(plot, dialect, code, line):
    session = Session(dialect)
    assert session.run(code).ok
    assert plot(line, session)[0].axes[0].images[0].get_array().tolist() == [[0, 1], [0, 0]]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ragged", "row 0 has 3 and row 1 has 1"),
        ("words", "must hold only numbers"),
        ("cube", "must hold only numbers"),
        ("grid --bar", "must hold only numbers"),
        ("a --image", "is not a grid"),
        ("a --columns 2", "do not fill rows of 2"),
        ("a --columns 3 --bar", "choose one kind"),
        ("grid, grid --image", "takes one grid"),
        ("x a short", "not 3, 3 and 1"),
        (",", "needs the name of an array"),
        ("a," * 11, "at most 10 series"),
    ],
)
def test_what_cannot_be_plotted(boa, line, message):
    boa.run(ARRAYS)
    assert message in boa.run(f"%plot {line}").error.message


@pytest.mark.parametrize("background", ["#ffffff", "#111111"])
def test_a_plot_can_be_read_in_both_of_jupyterlabs_themes(boa, plot, background):
    def luminance(colour):
        linear = [((part + 0.055) / 1.055) ** 2.4 for part in to_rgb(colour)]
        return sum(map(operator.mul, linear, (0.2126, 0.7152, 0.0722))) + 0.05

    [bundle] = boa.run("%plot a").displays
    assert opened(bundle["image/png"]).getpixel((0, 0))[3] == 0
    for text in plot("a, b --title T")[0].findobj(Text):
        darker, lighter = sorted([luminance(text.get_color()), luminance(background)])
        assert lighter / darker > 4
