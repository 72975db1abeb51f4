"""Sentences about design rules that are shared by several worksheets."""

from nomograms.hydraulics.gravity import NEAR_WATER, STEADY_FALL
from nomograms.settings.edition import Edition
from nomograms.settings.quoting import word_rule
from nomopages.text.phrase import Joined, Number, Words, _


def word_least_pressure(edition: Edition) -> Words:
    return _(
        "The least pressure is {head}. If a point cannot have it, move the point lower or raise "
        "the tank. Half of the still head will do only just below a source, tank or box: within "
        "{near} of pipe, or while ground with no tap keeps falling by 1 in {run} or more.",
        head=word_rule(edition, "least_pressure"),
        near=edition.word_amount(NEAR_WATER, "m", "ft", 2),
        run=Number(f"{1 / STEADY_FALL:.0f}"),
    )


def word_pipe_limits(edition: Edition) -> Words:
    speed = word_rule(edition, "most_speed")
    sentences = [
        _("With the ruler on the pipe's dot, the speed must be under {speed}.", speed=speed)
    ]
    if edition.rules.most_gradient:
        steepest = word_rule(edition, "most_gradient")
        sentences.append(_("The rules allow a gradient of {steepest} at most.", steepest=steepest))
    return Joined(tuple(sentences))
