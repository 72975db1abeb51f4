"""The names and formatting of checks, fittings and amounts in a pipe network's report."""

from nomograms.documents.finding_words import NOT_CHECKED, shorten_name, show_flow, show_length
from nomograms.network.building.bill import Purchase
from nomograms.network.building.works import Work
from nomograms.settings.edition import Edition
from nomopages.text.phrase import Joined, Number, Words, _

CHECKS = {
    "model": _("The model's run"),
    "yield": _("The source's yield"),
    "least pressure": _("Least pressure"),
    "tap head": _("Still head at taps"),
    "taps": _("Taps"),
    "class": _("Class"),
    "speed": _("Speed"),
    "gradient": _("Gradient"),
    "air locks": _("Air locks"),
    "surge": _("Surge"),
    "valve surge": _("Surge at valves"),
}
STATUSES = {"passed": _("Passed"), "failed": _("FAILED"), "not checked": NOT_CHECKED}
ITEMS = {
    "source": _("Source"),
    "coupling": _("Coupling"),
    "reducer": _("Reducer or adaptor"),
    "tee": _("Tee"),
    "tank": _("Tank"),
    "box": _("Break-pressure box"),
    "tap": _("Tap"),
    "air valve": _("Air valve"),
    "air plug": _("Air plug"),
    "washout": _("Washout"),
    "orifice": _("Orifice plate"),
    "regulating valve": _("Regulating valve"),
    "float valve": _("Float valve"),
    "gate valve": _("Outlet valve"),
    "pump": _("Pump"),
    "check valve": _("Check valve"),
}


def show_level(metres: float, edition: Edition) -> Words:
    """Show an elevation to 0.1 m or 0.1 ft, however many digits that takes."""
    whole = len(f"{abs(metres) / edition.list_units('m', 'ft')[0].factor:.0f}")
    return edition.word_amount(metres, "m", "ft", whole + 1)


def show_money(amount: float | None, decimals: int = 0) -> Words:
    return "–" if amount is None else Number(f"{amount:.{decimals}f}")


def show_size(item: str, size: float | None, edition: Edition) -> Words:
    """Show a tank's volume, or any other item's diameter. Return "" if there is no `size`."""
    if not size:
        return ""
    if item == "tank":
        return edition.word_amount(1000 * size, "L", "gal")
    return edition.word_amount(round(1000 * size, 1), "mm", "in", 2 if size < 0.01 else 3)


def word_at(amount: Words, point: str) -> Words:
    """Word an amount with the name of the point at which it occurs."""
    return Joined((amount, shorten_name(point)), ": ")


def _name_item(item: Work | Purchase) -> Words:
    return _("Air valve that also lets air in") if item.lets_air_in else ITEMS[item.item]


def word_work(work: Work, edition: Edition) -> Words:
    parts: list[Words] = [f"{work.number} ×" if work.number > 1 else "", _name_item(work)]
    parts.append(show_size(work.item, work.size, edition))
    parts.append(work.stock.size if work.stock and work.item == "float valve" else "")
    if work.head and work.item != "pump":
        head = show_length(round(work.head, 1), edition)
        each = _("(each uses up {head})", head=head)
        parts.append(each if work.number > 1 else _("(uses up {head})", head=head))
    return Joined(tuple(filter(None, parts)))


def word_purchase(purchase: Purchase, edition: Edition) -> tuple[Words, Words]:
    """Return the text for the "Item" and "Size" columns of a row in the bill of quantities."""
    if purchase.is_pipe:
        each = show_length(purchase.size or 0, edition)
        if purchase.item == "length":
            return purchase.pipes[0], _("Length of {length}", length=each)
        return purchase.pipes[0], _("Roll of {length}", length=each)
    if purchase.flow:
        duty = show_flow(purchase.flow, edition), show_length(purchase.size or 0, edition)
        return ITEMS[purchase.item], Joined(duty, ", ")
    size = show_size(purchase.item, purchase.size, edition)
    if purchase.item == "orifice":
        return ITEMS["orifice"], _("{hole} hole, in {pipe}", hole=size, pipe=purchase.pipes[0])
    return _name_item(purchase), " × ".join(purchase.pipes) or size
