"""`%plot` without matplotlib. The tests read values back off the axes, as a person would."""

import sys
from xml.etree import ElementTree

import numpy
import pytest
from matplotlib import colormaps

from boa_kernel import Session, render
from tests.support.pictures import opened

SVG = "{http://www.w3.org/2000/svg}"


class Plot:
    def __init__(self, arguments, **arrays):
        session = Session("directive")
        for name, values in arrays.items():
            literal = values if isinstance(values, str) else str(values).replace(",", "")
            assert session.run(f"@var @any {name} {literal} @null").ok
        with pytest.MonkeyPatch.context() as patch:
            patch.setitem(sys.modules, "matplotlib", None)
            result = session.run(f"%plot {arguments}")
        assert result.ok, render(result.error)
        self.source = result.displays[0]["image/svg+xml"]
        self.root = ElementTree.fromstring(self.source)
        self.texts = [each.text for each in self.all("text")]

    def all(self, tag):
        return self.root.findall(SVG + tag)

    def ticks(self, coordinate):
        """The place and the label of each, where a label follows its tick."""
        ending = "v5" if coordinate == "x" else "h-5"
        pairs = zip(self.root, self.root[1:], strict=False)
        labels = [after for tick, after in pairs if tick.get("d", "").endswith(ending)]
        return [(float(each.get(coordinate)), each.text) for each in labels]

    def read(self, coordinate, place):
        (start, first), *_, (end, last) = self.ticks(coordinate)
        return float(first) + (float(place) - start) / (end - start) * (float(last) - float(first))

    def line(self, number):
        points = [each.split(",") for each in self.all("polyline")[number].get("points").split()]
        return [self.read("x", x) for x, _ in points], [self.read("y", y) for _, y in points]

    def bars(self):
        """The two ends of each, bottom first."""
        tops = [(float(bar.get("y")), float(bar.get("height"))) for bar in self.all("rect")]
        return [(self.read("y", top + height), self.read("y", top)) for top, height in tops]


def test_lines_pass_through_their_values():
    plot = Plot("x a, b", x=[10, 20, 35], a=[1, 9, -4], b=[0.5, 2, 3])
    for number, ys in enumerate([[1, 9, -4], [0.5, 2, 3]]):
        assert plot.line(number) == (
            pytest.approx([10, 20, 35], abs=0.02),
            pytest.approx(ys, abs=0.02),
        )
    assert plot.texts[-3:] == ["x", "a", "b"]


def test_bars_start_at_zero_and_stand_over_their_labels():
    plot = Plot("x a --bar", x='["p" "q" "r"]', a=[3, -2, 7])
    assert plot.bars() == [pytest.approx(ends, abs=0.02) for ends in [(0, 3), (-2, 0), (0, 7)]]
    middles = [float(bar.get("x")) + float(bar.get("width")) / 2 for bar in plot.all("rect")]
    assert plot.ticks("x") == [
        (pytest.approx(x, abs=0.2), label) for x, label in zip(middles, "pqr", strict=True)
    ]


def test_a_histogram_counts_as_numpy_does():
    values = [n * n % 101 for n in range(400)]
    counts, _ = numpy.histogram(values, bins=20)
    assert [round(top) for _, top in Plot("a --hist", a=values).bars()] == list(counts)


def test_a_grid_has_matplotlibs_colours_and_its_first_row_on_top():
    plot = Plot("g", g=[[0, 1, 2], [3, 4, 10]])
    link = plot.all("image")[0].get("{http://www.w3.org/1999/xlink}href")
    pixels = numpy.array(opened(link.partition(",")[2]).convert("RGB"), dtype=int)
    expected = colormaps["viridis"](numpy.array([[0, 1, 2], [3, 4, 10]]) / 10, bytes=True)
    assert abs(pixels - expected[..., :3]).max() <= 6
    assert [label for _, label in sorted(plot.ticks("y"))] == ["0", "1"]


def test_a_long_line_stays_small_and_keeps_its_spike():
    plot = Plot("a", a="(@array.new 12345 1 + [50] + @array.new 9000 1)")
    assert len(plot.source) < 40_000
    assert max(plot.line(0)[1]) == pytest.approx(50, abs=0.1)


@pytest.mark.parametrize("kind", ["--line", "--scatter", "--bar", "--hist", "--columns 1"])
@pytest.mark.parametrize(
    "values",
    [
        "[0]",
        "[7 7]",
        "[-3 -1]",
        "[0.1 0.1000001]",
        "[9007199254740992 9007199254740993]",
        "[@pow 10.0 299 (0 - @pow 10.0 299)]",
        "[0 @pow 0.1 320]",
    ],
)
def test_any_range_has_distinct_ticks_inside_the_picture(values, kind):
    plot = Plot(f"a {kind}", a=values)
    for coordinate, size in (("x", 600), ("y", 360)):
        places, labels = zip(*plot.ticks(coordinate), strict=True)
        assert all(0 <= place <= size for place in places)
        assert len(set(labels)) == len(labels)


def test_text_stays_text():
    plot = Plot('x a --title "<script>&" --xlabel "" --ylabel ]]>', x='["<b>\x01"]', a=[1])
    assert {"<script>&", "]]>", "<b>\ufffd"} <= set(plot.texts)
    assert "x" not in plot.texts
