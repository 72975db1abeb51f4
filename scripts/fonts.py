"""Remakes the fonts in templates/nomopages/fonts from a folder of Noto's own.

Our one change is a larger decimal point and comma in the two Latin SemiBold faces: on a pale copy
the usual ones vanish, and 4.5 becomes 45.

    python scripts/fonts.py /usr/share/fonts/truetype/noto   # Debian's fonts-noto-core and -extra
"""

import shutil
import sys
from pathlib import Path

from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTFont

OURS = Path(__file__).resolve().parent.parent / "templates" / "nomopages" / "fonts"
DONORS = {"SemiBold": "Black", "SemiBoldItalic": "BlackItalic"}


def main(folder):
    for path in OURS.glob("*.ttf"):
        shutil.copyfile(folder / path.name, path)
    for style, heavier in DONORS.items():
        path = OURS / f"NotoSans-{style}.ttf"
        font, donor = (
            TTFont(path, recalcTimestamp=False),
            TTFont(folder / f"NotoSans-{heavier}.ttf"),
        )
        for name in ("period", "comma"):
            pen = TTGlyphPen(None)
            donor.getGlyphSet()[name].draw(pen)
            font["glyf"][name], font["hmtx"][name] = pen.glyph(), donor["hmtx"][name]
        font.save(path)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
