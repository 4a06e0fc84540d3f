"""`run --picture`."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

from tests.support.pictures import frames, inked, opened


@pytest.fixture
def run(tmp_path):
    def run(code, *options):
        (tmp_path / "art.boa").write_text(code, encoding="utf-8")
        command = [sys.executable, "-m", "boa_kernel", "run", "art.boa", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


def test_a_png_is_written_even_after_an_error(run, tmp_path):
    done = run("canvas(400, 9); pixel(3, 4); print(1); 1 / 0;", "--picture", "a.PNG")
    assert (done.returncode, done.stdout) == (1, "1\n")
    assert inked(opened((tmp_path / "a.PNG").read_bytes())) == {(3, 4)}


def test_an_animation_is_an_animated_png_or_an_svg_of_its_last_frame(run, tmp_path):
    for name in ("a.png", "a.svg"):
        assert run("back(30); frame(); wipe(); circle(0, 0, 9);", "--picture", name).returncode == 0
    assert len(frames((tmp_path / "a.png").read_bytes())) == 2
    tags = [each.tag.split("}")[1] for each in ElementTree.parse(tmp_path / "a.svg").getroot()]
    assert tags == ["title", "rect", "circle"]


def test_a_file_of_cells_gives_its_last_picture(run, tmp_path):
    cells = "# %% boa cell 1 #\nback(30);\n# %% boa cell 2 #\ncanvas(400, 9); pixel(3, 4);\n"
    assert run(cells, "--picture", "a.png").returncode == 0
    assert inked(opened((tmp_path / "a.png").read_bytes())) == {(3, 4)}


def test_without_a_file_the_text_form_is_printed(run):
    assert run("back(30);").stdout.startswith("A picture, 30 by 0: 1 line, in black\n")


def test_a_program_that_draws_nothing_leaves_the_file_alone(run, tmp_path):
    (tmp_path / "a.png").write_text("mine")
    assert "nothing was drawn" in run("print(1);", "--picture", "a.png").stderr
    assert (tmp_path / "a.png").read_text() == "mine"


@pytest.mark.parametrize("name", ["a.gif", "a", "gone/a.png"])
def test_a_bad_name_is_refused_before_the_program_runs(run, name):
    done = run("print(1);", "--picture", name)
    assert (done.returncode, done.stdout) == (2, "")
