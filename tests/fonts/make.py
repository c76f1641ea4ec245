#!/usr/bin/env python3
"""Writes the tiny fonts that the text tests use. Their glyphs are rectangles. Needs fonttools and pillow."""

import io
from pathlib import Path

from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import newTable
from fontTools.ttLib.tables.sbixGlyph import Glyph
from fontTools.ttLib.tables.sbixStrike import Strike
from fontTools.ttLib.tables.TupleVariation import TupleVariation
from PIL import Image


def box(left, right):
    pen = TTGlyphPen(None)
    pen.moveTo((left, 0))
    for corner in [(left, 800), (right, 800), (right, 0)]:
        pen.lineTo(corner)
    pen.closePath()
    return pen.glyph()


def font(family, characters, boxes):
    """1000 units to the em; each glyph is 800 high, and advances to its right edge."""
    boxes = {".notdef": (0, 500), **boxes}
    builder = FontBuilder(1000)
    builder.setupGlyphOrder(list(boxes))
    builder.setupCharacterMap({ord(c): name for c, name in characters.items()})
    builder.setupGlyf({name: box(*edges) for name, edges in boxes.items()})
    builder.setupHorizontalMetrics({name: (right, left) for name, (left, right) in boxes.items()})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family.replace(" ", "")})
    builder.setupOS2()
    builder.setupPost()
    builder.updateHead(created=2_082_844_800, modified=2_082_844_800)
    builder.font.recalcTimestamp = False
    return builder


folder = Path(__file__).parent

# 500 units wide at weight 400, and 1000 at weight 900.
variable = font("Test Variable", {"A": "bar", "北": "bar"}, {"bar": (0, 500)})
variable.setupFvar([("wght", 400, 400, 900, "Weight")], [])
wider = [(0, 0), (0, 0), (500, 0), (500, 0), (0, 0), (500, 0), (0, 0), (0, 0)]
variable.setupGvar({"bar": [TupleVariation({"wght": (0, 1, 1)}, wider)]})
variable.save(folder / "variable.ttf")

# The face is red on the left and blue on the right, the rocket fades from red to blue, and the star is a green bitmap.
shapes = {"face": (0, 1000), "rocket": (0, 1000), "star": (0, 1000), "left": (0, 500), "right": (500, 1000)}
color = font("Test Color", {"😀": "face", "🚀": "rocket", "⭐": "star"}, shapes)
fade = {"Format": 4, "ColorLine": {"ColorStop": [(0, 0), (1, 1)]}, "x0": 0, "y0": 0, "x1": 1000, "y1": 0, "x2": 0, "y2": 1}
color.setupCOLR({"face": [("left", 0), ("right", 1)], "rocket": {"Format": 10, "Glyph": "rocket", "Paint": fade}})
color.setupCPAL([[(1, 0, 0, 1), (0, 0, 1, 1)]])
picture = io.BytesIO()
Image.new("RGB", (10, 8), (0, 255, 0)).save(picture, "PNG")
strike = Strike(ppem=10)
strike.glyphs["star"] = Glyph(glyphName="star", graphicType="png ", imageData=picture.getvalue())
color.font["sbix"] = newTable("sbix")
color.font["sbix"].strikes = {10: strike}
color.save(folder / "color.ttf")
