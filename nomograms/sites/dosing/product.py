"""What every sheet with a dose says about the chlorine product and its safe use."""

from nomograms.charting.spec.chart_file import WallEntry
from nomograms.sites.chlorine import MOST_CHLORINE
from nomograms.sites.site import Chlorine, Site, Tank
from nomograms.sites.tank import name_place
from nomograms.sites.writing import write_figure
from nomopages.text.phrase import Phrase, _

_SAFETY = (
    _("Chlorine burns. Wear gloves and goggles. Mix it outdoors, and only with water."),
    _("If it splashes you, rinse with much water. Lock it away from children."),
)
_ONLY_ONE = _("Tick if you use this sheet. Use only one: tankful or drip.")
_MOST_EXCESS = 4 / 3
"""The most by which rounding an amount up may multiply the dose."""
SPOON_ERROR = 0.05
"""The share by which two level spoons differ, so that a smaller rounding does not matter."""


def find_most_excess(chlorine: Chlorine) -> float:
    """Return the most by which rounding up may multiply the dose: by a third, but not past WHO's
    guideline value by more than a spoon's own error."""
    return min(_MOST_EXCESS, max(1 + SPOON_ERROR, MOST_CHLORINE / (1000 * chlorine.dose)))


def name_units(chlorine: Chlorine) -> tuple[str, str]:
    """Return the metric and the English unit in which a product is measured."""
    return ("mL", "fl oz") if chlorine.is_liquid else ("g", "oz")


def write_product_figures(chlorine: Chlorine) -> dict[str, tuple[str, str]]:
    """Write a product's strength, dose and spoon, each in metric and in English units."""
    return {
        "strength": write_figure(100 * chlorine.strength, "%"),
        "dose": write_figure(1000 * chlorine.dose, "mg/L"),
        "spoon": write_figure(1000 * chlorine.spoon, *name_units(chlorine)),
    }


def word_product(chlorine: Chlorine, *, has_spoon: bool = True) -> Phrase:
    """Word the note that says for which product and spoon a sheet was made. Only a sheet that
    measures bleach by the litre has no spoon."""
    if not has_spoon:
        return _("Only for bleach of {strength}. The dose is {dose}.")
    if chlorine.is_liquid:
        return _("Only for bleach of {strength}, and a full spoon of {spoon}. The dose is {dose}.")
    return _("Only for chlorine of {strength}, and a level spoon of {spoon}. The dose is {dose}.")


def make_dosing_wall(site: Site, tank: Tank, *, has_rival: bool, helper: bool = False) -> WallEntry:
    """Make the `[wall]` table of a sheet with a dose. If the other way of dosing has a sheet too
    (`has_rival`), it gets a square to tick."""
    return WallEntry(
        place=name_place(site, tank),
        cautions=tuple(one.text for one in _SAFETY),
        tick=_ONLY_ONE.text if has_rival else "",
        helper=helper,
    )
