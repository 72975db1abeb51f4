"""One self-contained web page: charts with a straightedge to drag, and the printed pages."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from nomoengine.geometry.plane import Box
from nomopages.render.svg import SvgDrawer
from nomopages.scene import Item, Page, Text
from nomopages.text.phrase import Words, _
from nomopages.text.shaping import mark_islands
from nomopages.text.typesetter import Typesetter

_WEB = Path(__file__).parent.parent / "web"
_SCRIPTS = ("formula.js", "scale.js", "moves.js", "straightedge.js")
_TABLES = ("nodes", "heights", "mesh")
"""Keys of the data that hold many numbers, and no words."""
_POLICY = (
    "default-src 'none'; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline'; font-src data:; img-src data:"
)


@dataclass(frozen=True)
class WebChart:
    """`items` and `box` are on a page `height` tall. `data` is for the script."""

    title: Words
    subtitle: Words
    items: Sequence[Item]
    box: Box
    height: float
    data: Mapping[str, object]
    texts: Sequence[Words]


def render_html(
    title: str, charts: Sequence[WebChart], pages: Sequence[Page], ts: Typesetter
) -> bytes:
    writer = _Writer(ts)
    level = "h1" if len(charts) == 1 else "h2"
    parts = [] if len(charts) == 1 else [writer.write_contents(title, charts)]
    parts += [writer.write_section(number, chart, level) for number, chart in enumerate(charts, 1)]
    parts += ["<details>", writer.write_tag("summary", _("The printed pages"))]
    parts += [*(writer.write_page(page, title) for page in pages), "</details>"]
    style, *scripts = ((_WEB / name).read_text("utf-8") for name in ("page.css", *_SCRIPTS))
    script = "\n".join(['"use strict";', *scripts])
    lines = [
        "<!DOCTYPE html>",
        f'<html lang="{escape(ts.languages[0].code)}" dir="{"rtl" if ts.rtl else "ltr"}">',
        '<head><meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title>',
        f"<style>{writer.drawer.write_style()}\n{style}</style></head>",
        '<body class="regular"><main>',
        *parts,
        f"</main><script>{script}</script></body></html>\n",
    ]
    return "\n".join(lines).encode()


class _Writer:
    def __init__(self, ts: Typesetter) -> None:
        self.ts, self.drawer = ts, SvgDrawer(ts)

    def write_tag(self, tag: str, words: Words) -> str:
        spans = []
        for version in self.ts.list_versions(words):
            self.drawer.note(Text(version.text, (0, 0), rtl=version.rtl, italic=version.second))
            shown = escape(mark_islands(version.text) if version.rtl else version.text)
            style = "italic" if version.second else "regular"
            direction = "rtl" if version.rtl else "ltr"
            spans.append(f'<span class="{style}" dir="{direction}">{shown}</span>')
        return f"<{tag}>{''.join(spans)}</{tag}>" if words else ""

    def write_contents(self, title: str, charts: Sequence[WebChart]) -> str:
        links = (
            f'<li><a href="#chart{number}">{self.write_tag("b", chart.title)}</a>'
            f"{self.write_tag('small', chart.subtitle)}</li>"
            for number, chart in enumerate(charts, 1)
        )
        return f"<nav>{self.write_tag('h1', title)}<ul>{''.join(links)}</ul></nav>"

    def write_section(self, number: int, chart: WebChart, level: str) -> str:
        box = chart.box.grow(2)
        view = f"{box.left:.2f} {chart.height - box.top:.2f} {box.width:.2f} {box.height:.2f}"
        # "<" is escaped so that no text can close the script element.
        data = json.dumps(chart.data, separators=(",", ":"), allow_nan=False).replace(
            "<", "\\u003c"
        )
        self.drawer.note(Text(" ".join(_list_strings(chart.data)) + " 0123456789.,−–=/?", (0, 0)))
        lines = [
            f'<section class="chart" id="chart{number}">',
            f"<header>{self.write_tag(level, chart.title)}"
            f"{self.write_tag('p', chart.subtitle)}</header>",
            '<svg role="group" '
            f'aria-label="{escape(self.ts.translate_first(chart.title))}" viewBox="{view}">',
            f'<g aria-hidden="true">{self.drawer.draw(chart.items, chart.height)}</g></svg>',
            f"<form></form><ul>{''.join(self.write_tag('li', text) for text in chart.texts)}</ul>",
            f'<script type="application/json">{data}</script></section>',
        ]
        return "\n".join(lines)

    def write_page(self, page: Page, title: str) -> str:
        name, (width, height) = escape(page.bookmark or title), page.size
        drawn = self.drawer.draw(page.items, height)
        return (
            f'<svg role="img" aria-label="{name}" viewBox="0 0 {width:g} {height:g}">{drawn}</svg>'
        )


def _list_strings(data: object) -> list[str]:
    if isinstance(data, Mapping):
        return [
            text
            for key, value in data.items()
            if key not in _TABLES
            for text in _list_strings(value)
        ]
    if isinstance(data, list | tuple):
        return [text for value in data for text in _list_strings(value)]
    return [data] if isinstance(data, str) else []
