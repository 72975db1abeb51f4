"""An organisation's logo and name, for a cover or the top of a report."""

from nomograms.settings.rules import Rules
from nomopages.layout.blocks import Block, Laid, paragraph, pile_up, set_in_row
from nomopages.scene import FIGURE, Group, Picture
from nomopages.text.typesetter import Typesetter

_WIDEST = 2.5
"""A logo's greatest width, as a multiple of the height that it is allowed."""
_MOST_OF_THE_LINE, _GAP_MM = 0.45, 5.0


def letterhead(rules: Rules, size: float = 12, logo_height: float = 16) -> Block:
    """Make a block of an organisation's logo and name. It is empty if the rules have neither."""

    def lay(width: float, ts: Typesetter) -> list[Laid]:
        name = paragraph(rules.organisation, size, bold=True)
        if not (logo := rules.logo):
            return name(width, ts) if rules.organisation else []
        widest = min(_WIDEST * logo_height, _MOST_OF_THE_LINE * width)
        scale = min(widest / logo.columns, logo_height / logo.rows)
        wide, tall = logo.columns * scale, logo.rows * scale
        picture = Laid(tall, (Group((Picture(logo, (0, -tall), (wide, tall)),), FIGURE),))
        rest = width - wide - _GAP_MM
        piles = [picture, pile_up(name(rest, ts) if rules.organisation else [])]
        height = max(pile.height for pile in piles)
        centred = [Laid(height, tuple(one.at(0, (one.height - height) / 2))) for one in piles]
        row = set_in_row(centred, (wide, rest), _GAP_MM, ts)
        return [Laid(height + 2, row.items, before=2)]

    return lay
