"""Every choice that shapes a document, as typed on the command line or kept in an edition file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from nomoengine.errors import InputError, shorten, unknown
from nomoengine.forms.choice import Wanted
from nomoengine.units.unit import Gallon
from nomograms.files.toml_file import apply_schema
from nomograms.pipes.options import ListOptions
from nomograms.pipes.selection import load_schedules
from nomograms.settings.edition import Edition, Units
from nomopages.layout.sheet import Sheet, parse_paper
from nomopages.text.fonts import load_users_font
from nomopages.text.language import ENGLISH
from nomopages.text.typesetter import Typesetter

DEFAULT_PIPES = "steel-sch40"
_MOST_SCHEDULES, _MOST_SIZES = 2, 40
_LARGE_PRINT, _SMALL_PRINT, _GUTTER_MM = 1.3, 0.88, 4.0
_UNITS: dict[str, Units] = {
    "metric": "metric",
    "english": "english",
    "both": "both",
    "bilingual": "both",
}
_GALLONS: dict[str, Gallon] = {"us": "us", "imperial": "imperial"}
_FORMS: dict[str, Wanted] = {"auto": "auto", "parallel": "parallel", "n": "n", "curved": "curved"}
Choice = TypeVar("Choice")


class Options(msgspec.Struct, frozen=True, forbid_unknown_fields=True, kw_only=True):
    units: str = "metric"
    gallon: str = "us"
    lang: str = "en"
    fonts: tuple[str, ...] = ()
    paper: str | None = None
    large_print: bool = False
    fold: bool = False
    pipes: str | None = None
    schedule: str | None = None
    pipe_columns: tuple[str, ...] = ()
    pipe_unit: str | None = None
    material: str | None = None
    sizes: str | None = None
    form: str = "auto"
    ranges: dict[str, str] = {}
    constants: dict[str, str | float] = {}
    tolerance: str | None = None

    @property
    def list_options(self) -> ListOptions:
        return ListOptions(
            self.schedule, self.pipe_columns, self.pipe_unit, self.material, self.sizes
        )

    @property
    def wanted_form(self) -> Wanted:
        return _choice("--form", self.form, _FORMS)

    @property
    def gallon_kind(self) -> Gallon:
        return _choice("--gallon", self.gallon, _GALLONS)

    def edition(self, *, for_scales: bool = True) -> Edition:
        units = _choice("--units", self.units, _UNITS)
        schedules = load_schedules(self.pipes or DEFAULT_PIPES, self.list_options)
        if for_scales and len(schedules) > _MOST_SCHEDULES:
            keys = shorten(", ".join(schedule.key for schedule in schedules), 600)
            raise InputError(
                f"A scale has room for {_MOST_SCHEDULES} pipe schedules, and there are "
                f"{len(schedules)}. Choose one or two with --schedule: {keys}."
            )
        for schedule in schedules:
            if for_scales and len(schedule.pipes) > _MOST_SIZES:
                raise InputError(
                    f"'{schedule.key}' has {len(schedule.pipes)} sizes, and a scale has room for "
                    f"{_MOST_SIZES}. Choose some with --sizes, "
                    "by name or by bore: --sizes 20..110mm."
                )
        return Edition(units, self.gallon_kind, schedules, pipes_chosen=self.pipes is not None)

    @property
    def paper_size(self) -> tuple[float, float]:
        return parse_paper(self.paper or ("letter" if self.units.lower() == "english" else "a4"))

    def sheet(self) -> Sheet:
        if not self.fold:
            return Sheet(self.paper_size)
        short, long = sorted(self.paper_size)
        if long < 270:
            raise InputError("This paper is too small to fold. Choose A4, Letter or larger.")
        return Sheet((long / 2, short), _GUTTER_MM)

    def typesetter(self) -> Typesetter:
        languages = (ENGLISH,)
        fonts = tuple(load_users_font(Path(name)) for name in self.fonts)
        scale = _LARGE_PRINT if self.large_print else 1.0
        # On a wall chart the words grow with the paper, though more slowly.
        sheet = self.sheet()
        scale *= _SMALL_PRINT if sheet.is_small else max(1.0, min(sheet.size) / 216) ** 0.7
        if self.lang == "en":
            return Typesetter(languages, fonts, scale)
        from nomograms.i18n.languages import load_languages

        return Typesetter(load_languages(self.lang), fonts, scale)


Schema = TypeVar("Schema", bound=Options)


def options_from(given: Mapping[str, Any], schema: type[Schema]) -> Schema:
    """From keyword arguments, where a path may stand for its text."""

    def plain(value: Any) -> Any:
        if isinstance(value, list | tuple):
            return [plain(one) for one in value]
        return str(value) if isinstance(value, Path) else value

    data = {key: plain(value) for key, value in given.items() if value is not None}
    return apply_schema(data, schema, "The options")


def _choice(option: str, text: str, choices: Mapping[str, Choice]) -> Choice:
    if text.lower() not in choices:
        raise unknown(f"{option} value", text, choices)
    return choices[text.lower()]
