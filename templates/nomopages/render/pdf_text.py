"""Shaped text in a PDF, such that any viewer can search and copy it.

Viewers disagree about ActualText, above all in Arabic. So one glyph of each cluster is set as
text and mapped to all the cluster's letters, and its dots and marks are drawn as shapes.
"""

import re
from collections.abc import Iterator
from io import BytesIO
from itertools import count
from typing import Any

import uharfbuzz
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from nomoengine.findings import Refusal
from nomopages.scene import MM_PER_POINT, Text
from nomopages.text.fonts import Font
from nomopages.text.shaping import Run
from nomopages.text.typesetter import Typesetter

_PRIVATE_USE = 0xE000


class _Embedded(TTFont):
    """reportlab embeds by character, so each cluster is given a private one."""

    def __init__(self, font: Font) -> None:
        super().__init__(
            f"nomograms-{font.path.stem}", BytesIO(font.content) if font.content else str(font.path)
        )
        self.characters: dict[tuple[int, str, int], str] = {}
        self.free_codes = count(_PRIVATE_USE)

    def character_for(self, glyph: int, letters: str, advance: float) -> str:
        key = glyph, letters, round(1000 * advance)
        face: Any = self.face
        if key not in self.characters:
            code = next(code for code in self.free_codes if code not in face.charToGlyph)
            face.charToGlyph[code], face.charWidths[code] = glyph, key[2]
            self.characters[key] = chr(code)
        return self.characters[key]

    def addObjects(self, doc: Any) -> None:
        earlier = set(doc.idToObject)
        super().addObjects(doc)
        letters = {
            f"{ord(own):04X}": key[1].encode("utf-16-be").hex()
            for key, own in self.characters.items()
        }
        for name in doc.idToObject.keys() - earlier:
            if name.startswith("toUnicodeCMap:"):
                stream = doc.idToObject[name]
                stream.content = re.sub(
                    r"(?<=> <)\w{4}(?=>)",
                    lambda code: letters.get(code[0], code[0]),
                    stream.content,
                )


class PdfText:
    def __init__(self, ts: Typesetter) -> None:
        self.ts = ts
        self._fonts: dict[Font, _Embedded] = {}
        self._shapes: dict[tuple[Font, int], str] = {}
        self._runs: dict[tuple[Font, str, bool, float], tuple[str, list[str]]] = {}

    def embedded(self, font: Font) -> Any:
        if font not in self._fonts:
            try:
                self._fonts[font] = _Embedded(font)
            except TTFError as error:
                raise Refusal(
                    "font-not-embeddable", field="fonts", font=font.path, reason=str(error)
                ) from None
            # A font that an earlier document registered would bring that one's private codes.
            registry: Any = pdfmetrics
            registry._fonts[self._fonts[font].fontName] = self._fonts[font]
        return self._fonts[font]

    def drawn(self, text: Text, canvas: Any) -> str:
        x, y = self.ts.left_edge(text) / MM_PER_POINT, text.at[1] / MM_PER_POINT
        code = []
        for run in self.ts.runs(text):
            key = run.font, run.text, run.rtl, text.size
            if key not in self._runs:
                shapes: list[str] = []
                self._runs[key] = " ".join(self._run(run, text.size, canvas, shapes)), shapes
            body, shapes = self._runs[key]
            canvas._formsinuse += shapes
            place = f"{x:.2f} {y:.2f}"
            code.append(
                f"q 1 0 0 1 {place} cm BT {body} Q" if run.clusters else f"BT {place} Td {body}"
            )
            x += run.width * text.size
        return "\n".join(code)

    def _run(self, run: Run, size: float, canvas: Any, shapes: list[str]) -> Iterator[str]:
        font, document = self.embedded(run.font), canvas._doc

        def shown(characters: str) -> Iterator[str]:
            for subset, codes in font.splitString(characters, document):
                yield (
                    f"{font.getSubsetInternalName(subset, document)} {size:g} Tf <{codes.hex()}> Tj"
                )

        marks, waiting, pen = [], "", 0.0
        for cluster in run.clusters:
            carrier = next((one for one in cluster.glyphs if one.advance), cluster.glyphs[0])
            advance = sum(one.advance for one in cluster.glyphs)
            if abs(carrier.x - pen) > 0.002 or carrier.y:
                yield from shown(waiting)
                yield f"1 0 0 1 {carrier.x * size:.2f} {carrier.y * size:.2f} Tm"
                waiting, pen = "", -1.0 if carrier.y else carrier.x
            # A viewer turns a right-to-left line round letter by letter.
            waiting += font.character_for(
                carrier.number, cluster.text[:: -1 if run.rtl else 1], advance
            )
            pen += round(advance, 3) * (not carrier.y)
            marks += [one for one in cluster.glyphs if one is not carrier]
        yield from shown(waiting if run.clusters else run.text)
        yield "ET"
        scale = f"{size / run.font.face.upem:.5f}"
        for mark in marks:
            name = self._shapes.setdefault((run.font, mark.number), f"g{len(self._shapes)}")
            shapes.append(name)
            yield f"q {scale} 0 0 {scale} {mark.x * size:.2f} {mark.y * size:.2f} cm"
            yield f"/{document.getXObjectName(name)} Do Q"

    def add_shapes(self, canvas: Any) -> None:
        """After the last page: beginning a form makes reportlab forget those that a page uses."""
        for (font, glyph), name in self._shapes.items():
            em = font.face.upem
            canvas.beginForm(name, -3 * em, -3 * em, 3 * em, 3 * em)
            canvas.addLiteral(f"{path} f" if (path := _write_outline(font, glyph)) else "")
            canvas.endForm()


def _write_outline(font: Font, glyph: int) -> str:
    code: list[str] = []
    pen = uharfbuzz.DrawFuncs()
    pen.set_move_to_func(lambda x, y, _: code.append(f"{x:.0f} {y:.0f} m"))
    pen.set_line_to_func(lambda x, y, _: code.append(f"{x:.0f} {y:.0f} l"))
    pen.set_cubic_to_func(
        lambda *numbers: code.append(" ".join(f"{one:.0f}" for one in numbers[:6]) + " c")
    )
    font.shaper.draw_glyph(glyph, pen, None)
    return " ".join(code)
