"""The sketch of a bar's shape, as a PNG image."""

from functools import cache
from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from sariya_detailing.shapes import Shape
from sariya_detailing.sketch import flat, sketch

TEXT = 9  # in a spreadsheet's pixels
WIDTH = 22 * TEXT
FINE = 3  # the image's pixels to each of those


def height_of(shape: Shape) -> int:
    return 3 * TEXT if flat(shape) else 6 * TEXT


def picture(shape: Shape) -> bytes:
    """Black on nothing, so that the colour of its row shows through."""
    width, height = FINE * WIDTH, FINE * height_of(shape)
    drawn, image = sketch(shape, width, height, FINE * TEXT), Image.new("L", (width, height))
    pen = ImageDraw.Draw(image)
    pen.line([(x, height - y) for x, y in drawn.line.tolist()], 255, 5, "curve")
    for (x, y), words in drawn.labels:
        letters = [_letter(letter) for letter in words]
        left = round(x - sum(letter.width for letter in letters) / 2)
        for letter in letters:
            image.paste(255, (left, round(height - y - letter.height / 2)), letter)
            left += letter.width
    image.putpalette(bytes(3 * 256))
    image.save(file := BytesIO(), "PNG", compress_level=3, transparency=bytes(range(256)))
    return file.getvalue()


@cache
def _letter(letter: str) -> Image.Image:
    font = ImageFont.load_default(1.35 * FINE * TEXT)
    image = Image.new("L", (round(font.getlength(letter)), 2 * FINE * TEXT))
    ImageDraw.Draw(image).text((0, 1.5 * FINE * TEXT), letter, 255, font, "ls", stroke_width=0.3)
    return image
