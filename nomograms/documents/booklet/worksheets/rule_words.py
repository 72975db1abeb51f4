"""Sentences about the design rules and the pipe wheel, for the worksheets."""

from nomograms.hydraulics.gravity import NEAR_WATER, STEADY_FALL
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import word_rule
from nomopages.text.phrase import Joined, Number, Words, _

CLASS_FROM_TABLE = _(
    "In the table below, the first that allows that still head. If none does, use a box"
)
PIPE_FROM_WHEEL = _(
    "On the wheel, set that fall against that length. Take the cheapest pipe, of that class or "
    "stronger, that points at your flow or more. Your flow must not pass its ≤"
)


def word_least_pressure(edition: Edition) -> Words:
    return _(
        "The least pressure is {head}. If a point cannot have it, move the point lower or raise "
        "the tank. Half of the still head will do only just below a source, tank or box: within "
        "{near} of pipe, or while ground with no tap keeps falling by 1 in {run} or more.",
        head=word_rule(edition, "least_pressure"),
        near=edition.word_amount(NEAR_WATER, "m", "ft", 2),
        run=Number(f"{1 / STEADY_FALL:.0f}"),
    )


def word_lowered_cross(edition: Edition) -> Words:
    """Word where a profile's mark of the minimum pressure may be drawn lower than usual."""
    rule = _(
        "Just below a source, tank or box, a cross may come as high as the water. Put it halfway "
        "from the ground up to the water, but only within {near} of pipe, or while ground with no "
        "tap keeps falling by 1 in {run} or more.",
        near=edition.word_amount(NEAR_WATER, "m", "ft", 2),
        run=Number(f"{1 / STEADY_FALL:.0f}"),
    )
    if edition.rules.tap_pressure is None:
        return rule
    return Joined((rule, _("Never lower a tap's cross.")))


def word_wheel_limits(edition: Edition) -> Words:
    """Word how to keep a pipe chosen on the wheel within the limits on speed and friction, and
    what to do with a reading that is doubtful or off the scale."""
    sentences = [
        _(
            "The figure after ≤ on the wheel keeps the speed under {speed}. If a pipe is too close "
            "to call, take the next. If the head lost is below the scale, write the scale's least.",
            speed=word_rule(edition, "most_speed"),
        )
    ]
    if edition.rules.most_gradient:
        steepest = word_rule(edition, "most_gradient")
        sentences.append(_("The rules allow a gradient of {steepest} at most.", steepest=steepest))
        sentences.append(_("That is the head lost against a length of 100."))
    return Joined(tuple(sentences))


def word_pipe_limits(edition: Edition) -> Words:
    speed = word_rule(edition, "most_speed")
    sentences = [
        _("With the ruler on the pipe's dot, the speed must be under {speed}.", speed=speed)
    ]
    if edition.rules.most_gradient:
        steepest = word_rule(edition, "most_gradient")
        sentences.append(_("The rules allow a gradient of {steepest} at most.", steepest=steepest))
    return Joined(tuple(sentences))
