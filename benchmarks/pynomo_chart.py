"""The pipe-velocity chart in PyNomo, the peer that our times are measured against."""

import sys
from math import log10

from pynomo.nomographer import Nomographer


def scale(title, low, high, function):
    return {
        "title": title,
        "u_min": low,
        "u_max": high,
        "function": function,
        "scale_type": "log smart",
        "tick_levels": 4,
        "tick_text_levels": 3,
    }


block = {
    "block_type": "type_1",
    "f1_params": scale("Q", 2, 10_000, lambda flow: -log10(0.21221 * flow)),
    "f2_params": scale("V", 0.1, 10, log10),
    "f3_params": scale("d", 1.2, 30, lambda bore: 2 * log10(bore)),
    "isopleth_values": [[50, 1.8, "x"]],
}
Nomographer(
    {
        "filename": sys.argv[1],
        "paper_height": 22,
        "paper_width": 16,
        "block_params": [block],
        "transformations": [("rotate", 0.01), ("scale paper",)],
    }
)
