"""`run --picture FILE`."""

import argparse
from pathlib import Path

from boa_kernel.session.pictures.picture import Picture
from boa_kernel.text.files import write_atomically


class PictureFile:
    def __init__(self, name: str) -> None:
        """Checks the name before the program runs, so that a long drawing is not made in vain."""
        self.path = Path(name)
        self.is_written = False
        if self.path.suffix.lower() not in (".png", ".svg"):
            raise argparse.ArgumentTypeError(f"{name} must end in .png or .svg")
        try:
            if not self.path.parent.is_dir():
                raise argparse.ArgumentTypeError(f"there is no folder {self.path.parent}")
        except OSError as failure:
            raise argparse.ArgumentTypeError(f"cannot write {name}: {failure.strerror}") from None

    def write(self, picture: Picture) -> None:
        is_svg = self.path.suffix.lower() == ".svg"
        write_atomically(self.path, picture.to_svg().encode() if is_svg else picture.to_png())
        self.is_written = True
