"""Runs drawings, and reads their images with Pillow, which shares no code with our writer."""

import base64
import io
import re

from PIL import Image

from boa_kernel import Session, render

WHITE, BLACK, RED, BLUE = (255, 255, 255), (0, 0, 0), (255, 0, 0), (0, 0, 255)


def picture(code, dialect="boa"):
    pictures = []
    result = Session(dialect, on_picture=pictures.append).run(code)
    assert result.ok, render(result.error)
    [drawn] = pictures
    return drawn


def image(code, dialect="boa"):
    return opened(picture(code, dialect).to_png())


def opened(data):
    """`data` is a file's bytes, or the same in base64."""
    return Image.open(io.BytesIO(base64.b64decode(data) if isinstance(data, str) else data))


def embedded(bundle):
    """The file in the HTML form's `img`."""
    return base64.b64decode(re.search(r'base64,([^"]+)"', bundle["text/html"])[1])


def inked(image):
    """The pixels that are not white."""
    pixels = image.convert("RGB").load()
    return {
        (x, y) for y in range(image.height) for x in range(image.width) if pixels[x, y] != WHITE
    }


def frames(data):
    """Each frame of an animated PNG, after its poster, and how many milliseconds it lasts."""
    animation, found = opened(data), []
    for number in range(1, animation.n_frames):
        animation.seek(number)
        found.append((animation.convert("RGB"), animation.info["duration"]))
    return found


def repeated(count, body):
    """A loop in Boa, with `i` counting from 0."""
    return f"int i = 0; while (i < {count}) do {{ {body}; i = i + 1; }};"
