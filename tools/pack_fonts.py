#!/usr/bin/env python3
"""Write fonts/ from Debian's Open Sans and DejaVu Sans, without what stillplot never reads.

    apt-get install fonts-open-sans fonts-dejavu-core && pip install fonttools
    tools/pack_fonts.py

Hinting, glyph names and signatures go, with the glyphs that no text reaches, and a `kern` table becomes classes in `GPOS`. Every outline, advance and kerning
value stays, so text looks the same.
"""

from collections import defaultdict
from pathlib import Path
from typing import Any

from fontTools import subset
from fontTools.feaLib.builder import addOpenTypeFeaturesFromString
from fontTools.ttLib import TTFont

SOURCES = Path("/usr/share/fonts/truetype")
OPEN_SANS = [f"open-sans/OpenSans-{face}.ttf" for face in ("Regular", "Italic", "Semibold", "Bold", "BoldItalic")]
UNREAD = ["DSIG", "FFTM", "MATH", "cvt ", "fpgm", "gasp", "hdmx", "kern", "prep"]
KEPT = {"name_IDs": ["*"], "name_legacy": True, "notdef_outline": True, "prune_unicode_ranges": False}


def classes(pairs: dict[tuple[str, str], int], side: int) -> list[list[str]]:
    """The glyphs on one side of the pairs, grouped where they kern alike."""
    kerning = defaultdict(list)
    for pair, value in sorted(pairs.items()):
        kerning[pair[side]].append((pair[1 - side], value))
    groups = defaultdict(list)
    for glyph, values in kerning.items():
        groups[tuple(values)].append(glyph)
    return list(groups.values())


def kern_by_class(font: Any) -> None:
    pairs = {pair: value for table in font["kern"].kernTables for pair, value in table.kernTable.items() if value}
    rights = classes(pairs, 1)
    rules = [
        f"pos [{' '.join(left)}] [{' '.join(right)}] {pairs[left[0], right[0]]};"
        for left in classes(pairs, 0)
        for right in rights
        if (left[0], right[0]) in pairs
    ]
    features = f"languagesystem DFLT dflt; feature kern {{ lookupflag IgnoreMarks; {' '.join(rules)} }} kern;"
    addOpenTypeFeaturesFromString(font, features, tables=["GPOS"])


def main() -> None:
    for name in [*OPEN_SANS, "dejavu/DejaVuSans.ttf"]:
        font = TTFont(SOURCES / name, recalcTimestamp=False, recalcBBoxes=False)
        # DejaVu's `GPOS` has its kerning already.
        if name in OPEN_SANS:
            kern_by_class(font)
        for tag in UNREAD:
            if tag in font:
                del font[tag]
        # It drops hinting and glyph names, and the glyphs that no text can reach.
        subsetter = subset.Subsetter(subset.Options(hinting=False, layout_features=["*"], **KEPT))
        subsetter.populate(unicodes=font.getBestCmap())
        subsetter.subset(font)
        font.save(Path(__file__).resolve().parent.parent / "fonts" / Path(name).name)


if __name__ == "__main__":
    main()
