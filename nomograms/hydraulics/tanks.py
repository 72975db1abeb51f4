"""The water in a tank that is part full."""

from math import acos, sqrt


def find_lying_volume(depth: float, diameter: float, length: float) -> float:
    """The volume of water, `depth` deep, in a cylinder that lies on its side with flat ends.

    Its cross-section is a segment of a circle.

    >>> round(find_lying_volume(1, 2, 1), 4)  # Half full.
    1.5708
    """
    radius = diameter / 2
    half_chord = sqrt(max(0.0, depth * (diameter - depth)))
    return length * (radius**2 * acos(1 - depth / radius) - (radius - depth) * half_chord)
