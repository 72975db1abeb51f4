"""Whole booklets, in every schedule and language, against the print standard.

The default booklet is checked in test_print_standard.py.
"""

import pytest

import nomograms
from nomograms.pipes.built_in import BUILT_IN_SCHEDULES

EDITIONS, PAPERS = ("metric", "english", "both"), ("a4", "letter")
LANGUAGES = ("es", "fr", "sw", "hi", "ar")
SCHEDULES = [key for key in BUILT_IN_SCHEDULES if "pe80" not in key]  # PE80 has PE100's bores.
BOOKLETS = [
    *({"units": units, "paper": "letter"} for units in EDITIONS),
    *({"units": units, "paper": "a4"} for units in ("english", "both")),
    {"lang": "ar+en"},
    {"fold": True},
    {"fold": True, "units": "both", "lang": "sw+en"},
    {"charts": "gravity", "compact": True, "pipes": "hdpe-sdr11,gi-medium,upvc-is4985-6kg"},
    *({"pipes": key, "units": units} for key in SCHEDULES for units in EDITIONS),
    *(
        {"lang": lang, "paper": paper}
        for code in LANGUAGES
        for lang in (code, f"en+{code}")
        for paper in PAPERS
    ),
    *({"lang": f"{code}+en", "units": "both"} for code in LANGUAGES),
    {"units": "english", "gallon": "imperial"},
    {"pipes": "gi-medium,hdpe-sdr11"},
    *({"lang": f"en+{code}", "paper": "a5"} for code in LANGUAGES),
    *({"lang": f"{code}+en", "units": "both", "fold": True} for code in ("es", "hi", "ar")),
    {"pipes": "hdpe-pe80-sdr11,gi-medium,upvc-is4985-6kg"},
    {"compact": True, "lang": "en+es"},
    {"flow_unit": "L/s", "bore_unit": "cm"},
    {"flow_unit": "m3/h", "units": "both"},
    {"paper": "a5"},
    {"paper": "a3"},
    {"large_print": True},
]


@pytest.mark.slow
@pytest.mark.parametrize(
    "options", BOOKLETS, ids=lambda options: " ".join(map(str, options.values()))
)
def test_every_page_of_the_booklet_meets_the_print_standard(options):
    assert nomograms.check(**options).faults == ()
