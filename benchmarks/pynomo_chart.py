"""Charts in PyNomo, the peer that we are measured against: pynomo_chart.py FILE.pdf [FORM]

Each formula has been arranged by hand for one of its block types, as PyNomo requires.
"""

import sys
from math import log10

from pynomo.nomographer import Nomographer


def scale(title, low, high, function=lambda value: value, kind="linear smart", **more):
    ticks = {"scale_type": kind, "tick_levels": 4, "tick_text_levels": 3}
    return {"title": title, "u_min": low, "u_max": high, "function": function, **ticks, **more}


def block(kind, *scales):
    return {"block_type": kind} | {f"f{n}_params": one for n, one in enumerate(scales, 1)}


FORMS = {
    "parallel": block(
        "type_1",
        scale("Q", 2, 10_000, lambda flow: -log10(0.21221 * flow), "log smart"),
        scale("V", 0.1, 10, log10, "log smart"),
        scale("d", 1.2, 30, lambda bore: 2 * log10(bore), "log smart"),
    )
    | {"isopleth_values": [[50, 1.8, "x"]]},
    "n": block("type_2", scale("V", 0, 240), scale("R", 0, 24), scale("I", 0, 10)),
    "reciprocal": block("type_7", scale("u", 1, 100), scale("v", 1, 100), scale("w", 0.5, 50)),
    "proportion": block("type_4", *(scale(name, 1, 10) for name in "abcd")),
    "sum": {
        "block_type": "type_3",
        "f_params": [
            *(scale(name, 0, 10) for name in "abc"),
            scale("d", 0, 10, lambda value: -value),
            scale("e", 0, 10, lambda value: 2 * value),
            scale("s", -10, 50, lambda value: -value),
        ],
    },
    "quadratic": block(
        "type_10",
        scale("q", -10, -0.5),
        scale("p", -10, 10),
        scale("z", 0.05, 11, function_3=lambda z: z, function_4=lambda z: z * z),
    ),
    "network": {
        "block_type": "type_5",
        "u_func": lambda u: u,
        "v_func": lambda u, v: u + v * v / (19.62 * u * u),
        "u_values": [0.5, 1, 2, 3, 4, 5],
        "v_values": [0.5, 1, 2, 3, 4, 5],
        "manual_x_scale": True,
        "x_min": 0.2,
        "x_max": 4,
        "wd_tick_levels": 3,
        "wd_tick_text_levels": 2,
    },
    "ladder": [
        block(
            "type_1",
            scale("a", 1, 100),
            scale("a + b", 2, 200, lambda s: -s, tag="sum"),
            scale("b", 1, 100),
        ),
        block(
            "type_6", scale("", 2, 200, tag="sum"), scale("", 2, 200, log10, "log smart", tag="log")
        ),
        block(
            "type_1",
            scale("", 2, 200, log10, "log smart", tag="log"),
            scale("y", 2, 20_000, lambda y: -log10(y), "log smart"),
            scale("c", 1, 100, log10, "log smart"),
        ),
    ],
}
chosen = FORMS[sys.argv[2] if sys.argv[2:] else "parallel"]
Nomographer(
    {
        "filename": sys.argv[1],
        "paper_height": 22,
        "paper_width": 16,
        "block_params": chosen if isinstance(chosen, list) else [chosen],
        "transformations": [("rotate", 0.01), ("scale paper",)],
    }
)
