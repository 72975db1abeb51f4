"""One self-contained web page: charts with a straightedge to drag, and the printed pages."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from nomoengine.plane import Box
from nomopages.phrase import Words, _
from nomopages.render.svg import SvgDrawer
from nomopages.scene import Item, Page, Text
from nomopages.shaping import with_islands
from nomopages.typesetter import Typesetter

_WEB = Path(__file__).parent.parent / "web"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:; img-src data:"


@dataclass(frozen=True)
class WebChart:
    """`items` and `box` are in the coordinates of a page `height` tall. `data` is for the script."""

    title: Words
    subtitle: Words
    items: Sequence[Item]
    box: Box
    height: float
    data: Mapping[str, object]
    texts: Sequence[Words]


def html(title: str, charts: Sequence[WebChart], pages: Sequence[Page], ts: Typesetter) -> bytes:
    drawer = SvgDrawer(ts)

    def tagged(tag: str, words: Words) -> str:
        spans = []
        for version in ts.versions(words):
            drawer.note(Text(version.text, (0, 0), rtl=version.rtl, italic=version.second))
            shown = with_islands(version.text) if version.rtl else version.text
            style = "italic" if version.second else "regular"
            spans.append(
                f'<span class="{style}" dir="{"rtl" if version.rtl else "ltr"}">{escape(shown)}</span>'
            )
        return f"<{tag}>{''.join(spans)}</{tag}>" if words else ""

    sections, links = [], []
    for number, chart in enumerate(charts, 1):
        box = chart.box.grown(2)
        # "<" is escaped so that no text can close the script element.
        data = json.dumps(chart.data, separators=(",", ":"), allow_nan=False).replace(
            "<", "\\u003c"
        )
        drawer.note(Text(" ".join(_strings(chart.data)) + " 0123456789.,−–=/", (0, 0)))
        links.append(
            f'<li><a href="#chart{number}">{tagged("b", chart.title)}</a>{tagged("small", chart.subtitle)}</li>'
        )
        sections.append(
            f'<section class="chart" id="chart{number}"><header>{tagged("h2" if len(charts) > 1 else "h1", chart.title)}{tagged("p", chart.subtitle)}</header>\n'
            f'<svg role="group" aria-label="{escape(ts.first(chart.title))}" viewBox="{box.left:.2f} {chart.height - box.top:.2f} {box.width:.2f} {box.height:.2f}">'
            f'<g aria-hidden="true">{drawer.drawn(chart.items, chart.height)}</g></svg>\n'
            f"<form></form><ul>{''.join(tagged('li', text) for text in chart.texts)}</ul>\n"
            f'<script type="application/json">{data}</script></section>'
        )
    printed = "\n".join(
        f'<svg role="img" aria-label="{escape(page.bookmark or title)}" viewBox="0 0 {page.size[0]:g} {page.size[1]:g}">{drawer.drawn(page.items, page.size[1])}</svg>'
        for page in pages
    )
    contents = (
        f"<nav>{tagged('h1', title)}<ul>{''.join(links)}</ul></nav>" if len(charts) != 1 else ""
    )
    body = f"{contents}{''.join(sections)}<details>{tagged('summary', _('The printed pages'))}\n{printed}</details>"
    style, script = (
        (_WEB / name).read_text(encoding="utf-8") for name in ("page.css", "straightedge.js")
    )
    return (
        f'<!DOCTYPE html>\n<html lang="{escape(ts.languages[0].code)}" dir="{"rtl" if ts.rtl else "ltr"}"><head><meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">\n'
        f"<title>{escape(title)}</title>\n<style>{drawer.style()}\n{style}</style></head>\n"
        f'<body class="regular"><main>{body}</main>\n<script>{script}</script></body></html>\n'
    ).encode()


def _strings(data: object) -> list[str]:
    if isinstance(data, Mapping):
        return [text for key, value in data.items() if key != "nodes" for text in _strings(value)]
    if isinstance(data, list | tuple):
        return [text for value in data for text in _strings(value)]
    return [data] if isinstance(data, str) else []
