"""Making a chart file ready for one edition: its relation, and what each scale shows."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from nomoengine.accuracy import Tolerance
from nomoengine.findings import Refusal, concerning, unknown
from nomoengine.forms.choice import REQUESTS
from nomoengine.formula.algebra import take_off_rounding
from nomoengine.relation.limits import find_bad_end
from nomoengine.relation.reach import find_reach
from nomoengine.relation.relation import Relation
from nomoengine.relation.soundness import (
    has_two_answers,
    refuse_idle_variables,
    refuse_undefined,
)
from nomoengine.relation.variable import Variable
from nomoengine.units.amounts import is_span, parse_span
from nomoengine.units.unit import NUMBER
from nomograms.charting.chart import Chart
from nomograms.charting.citations import follow_rules, read_users_rule
from nomograms.charting.confining import aim_at_answer, confine_scales, cover_table
from nomograms.charting.formulas.bounds import find_closed_bounds, refuse_impossible
from nomograms.charting.formulas.constants import drop_unsuited_pipes
from nomograms.charting.formulas.statement import Formulas
from nomograms.charting.looks.classes import list_classes
from nomograms.charting.looks.derived_faces import Derived, make_derived_face, split_derived
from nomograms.charting.looks.faces import (
    Extent,
    apply_range,
    apply_unit_choices,
    choose_faces,
    cut_faces,
    hold_inside,
    keep_faces,
    measure_extent,
    read_extent,
    widen_faces,
    word_multiplier,
    write_range,
)
from nomograms.charting.looks.marks import make_lanes, place_pipes
from nomograms.charting.looks.trimming import (
    hold_within_bounds,
    hold_within_limits,
    trim_faces,
    trim_to_use,
    warn_of_trim,
)
from nomograms.charting.sources.chart_file import RuleEntry, VariableEntry
from nomograms.charting.sources.library import Source
from nomograms.charting.sources.lone import add_twin
from nomograms.diagnostics import note, warn
from nomograms.settings.edition import Edition
from nomograms.settings.overrides import NO_OVERRIDES, Overrides, parse_tolerance
from nomograms.settings.quoting import word_rule
from nomopages.chart.look import Face, Look
from nomopages.text.notation import to_symbol
from nomopages.text.phrase import Phrase, Words

_NEAR_ZERO = 0.2
_ROOM_OVER_PIPES, _LEAST_CUT = 1.2, 0.4
"""A cut scale runs a little past the widest pipe, and keeps enough of its top for the examples."""


def prepare_chart(
    source: Source, edition: Edition, overrides: Overrides = NO_OVERRIDES, *, drawn: bool = True
) -> Chart:
    """A chart that is not `drawn` is only solved, and need not be sound over all its ranges."""
    with concerning(*source.place):
        source, overrides = aim_at_answer(source, overrides)
        if not source.file.formula:
            source = replace(source, file=add_twin(source.file))
        if not source.file.variables:
            raise Refusal("variables-lacking")
        source = replace(source, file=follow_rules(source.file, edition, overrides))
        edition = drop_unsuited_pipes(source.file, edition)
        return _Preparation(source, edition, overrides).make_chart(drawn)


class _Preparation:
    def __init__(self, source: Source, edition: Edition, overrides: Overrides) -> None:
        self.formulas = formulas = Formulas(source, edition, overrides)
        self.source, self.edition = replace(source, file=formulas.file), edition
        self.file, self.overrides = formulas.file, formulas.overrides
        self.entries, self.units = formulas.entries, formulas.units
        self.equations, self.coverage = formulas.equations, cover_table(formulas)
        self.derived: dict[str, list[Derived]] = {}
        for name, entry in self.entries.items():
            with concerning("variable", name):
                self.entries[name], self.derived[name] = split_derived(
                    name, entry, self.units[name], edition.gallon, edition.units == "english"
                )
        self.most_faces = 4 if len(self.entries) == 2 and not self.file.is_lone else 2

    def _choose_faces(self, name: str, worked_out: Extent | None = None) -> tuple[Face, ...]:
        entry, unit, text = (
            self.entries[name],
            self.units[name],
            self.overrides.ranges.get(name, ""),
        )
        with concerning("range", name, field="ranges") if text else concerning("variable", name):
            is_changed = bool(text) and text != entry.range
            if is_changed:
                worked_out = None if is_span(entry.range) else read_extent(text, unit, self.edition)
            faces = choose_faces(entry, unit, self.edition, worked_out, self.most_faces)
            faces = faces if self.source.built_in else hold_inside(faces, entry, unit)
            if is_changed:
                faces = apply_range(name, entry, unit, faces, text, self.edition)
            if is_span(text or entry.range):
                self._refuse_impossible_range(name, faces, text or entry.range)
            for key in () if text else (entry.rule, entry.reaches):
                if value := read_users_rule(key, unit, self.edition):
                    faces = widen_faces(faces, unit, (value, value))
            return apply_unit_choices(entry, faces, self.edition)

    def _refuse_impossible_range(self, name: str, faces: tuple[Face, ...], text: str) -> None:
        """Check a range as it was stated. Its other faces are only rounded out from it."""
        unit, gallon = self.units[name], self.edition.gallon
        span = parse_span(text, gallon, labels=True)
        usual = faces[0].unit if name in self.overrides.ranges else unit
        own = span.unit or usual
        for end in (span.low, span.high):
            bounds = self.entries[name].bounds
            refuse_impossible(name, own.to(unit, end), bounds, unit, gallon, shown=own)

    def _make_relation(
        self, printed: Mapping[str, tuple[Face, ...]], answers: tuple[str, ...]
    ) -> Relation:
        variables = tuple(
            Variable(
                name,
                *(measure_extent(printed[name], self.units[name]) if name in printed else (1, 2)),
            )
            for name in self.entries
        )
        return Relation(
            variables,
            self.equations,
            answers,
            tuple(condition for condition, _ in self.formulas.conditions),
        )

    def _cover_pipes(
        self, name: str, entry: VariableEntry, printed: dict[str, tuple[Face, ...]], drawn: bool
    ) -> None:
        """Widen a bore's range to the chosen sizes, as far as the formula holds."""
        unit, edition = self.units[name], self.edition
        low, high = measure_extent(printed[name], unit)
        widest = entry.holds or entry.widens
        least, most = read_extent(widest, unit, edition) if widest else (low, high)
        sizes = {
            (schedule.key, pipe.name): value
            for schedule in edition.schedules
            for pipe, value in place_pipes(entry, unit, schedule, edition).items()
        }
        usable = [value for value in sizes.values() if least <= value <= most]
        if entry.widens:
            least, most = read_extent(entry.widens, unit, edition)
            usual = [value for value in usable if least <= value <= most]
            usable = usual if 3 * len(usual) >= len(usable) else usable
        if usable and name not in self.overrides.ranges:
            printed[name] = widen_faces(printed[name], unit, (min(usable), max(usable)))
        new_low, new_high = measure_extent(printed[name], unit)
        for other, follower in self.entries.items():
            if (
                (power := follower.follows_bore)
                and other in printed
                and other not in self.overrides.ranges
            ):
                for place, face in enumerate(printed[other]):
                    ends = (
                        face.low * (new_low / low) ** power,
                        face.high * (new_high / high) ** power,
                    )
                    wider = widen_faces((face,), face.unit, ends)
                    printed[other] = (*printed[other][:place], *wider, *printed[other][place + 1 :])
        if usable and self._shows_columns(name) and not self.overrides.ranges:
            self._cut_to_pipes(name, printed, _ROOM_OVER_PIPES * max(usable) / new_high)
        off = [size for (_, size), value in sizes.items() if not new_low <= value <= new_high]
        if off and drawn:
            warn("sizes-left-off", field="sizes", chart=self.source.key, sizes=dict.fromkeys(off))

    def _is_by_class(self, name: str) -> bool:
        """Whether a pipe is chosen on this scale, which then shows the pipes' classes."""
        is_asked = name == (self.file.asks or self.formulas.answers[-1])
        return self.entries[name].bore and is_asked and not self.file.sideways

    def _shows_columns(self, name: str) -> bool:
        has_several = any(len(list_classes(one)) > 1 for one in self.edition.schedules)
        return has_several and self._is_by_class(name)

    def _cut_to_pipes(self, name: str, printed: dict[str, tuple[Face, ...]], share: float) -> None:
        """Columns of classes take room, so a built-in chart gives up bores that are not on sale.

        Only a metric chart is held to so small an error, and only if its flows can be cut too.
        """
        has_follower = any(entry.follows_bore for entry in self.entries.values())
        is_held = self.source.built_in and self.edition.units == "metric" and has_follower
        if not is_held or share >= 1:
            return
        for other, entry in self.entries.items():
            if (power := 1 if other == name else entry.follows_bore) and other in printed:
                printed[other] = cut_faces(printed[other], max(share, _LEAST_CUT) ** power)

    def make_chart(self, drawn: bool) -> Chart:
        answers, rounding = self.formulas.answers, ""
        if drawn:
            self.equations, rounding = take_off_rounding(self.equations, answers[-1])
        if rounding and self.overrides.answer not in ("", answers[-1]):
            raise Refusal("rounded-backwards", field="answer", name=answers[-1])
        printed = {
            name: self._choose_faces(name) for name in self.entries if self.formulas.has_range(name)
        }
        for name, entry in self.entries.items():
            if entry.bore and self.edition.pipes_chosen and name in printed:
                self._cover_pipes(name, entry, printed, drawn)
        if self.coverage:
            relate = partial(self._make_relation, answers=answers)
            printed = confine_scales(self.coverage, self.formulas, printed, relate)
        untried = drawn and (
            not self.source.built_in
            or bool(self.overrides.ranges or self.overrides.constants or self.overrides.answer)
        )
        if untried:
            self._trim_poles(printed)
        relation = self._make_relation(printed, answers)
        if untried and (unsuited := refuse_undefined(relation)):
            note("partly-undefined", field="ranges", names=unsuited, answer=answers[-1])
        for name in answers:
            reach = None
            if name not in printed:
                printed[name], reach = self._work_out_range(relation, name, drawn)
                relation = self._make_relation(printed, answers)
            if untried:
                asked = printed[name]
                printed[name] = hold_within_limits(relation, name, asked, self.units[name], reach)
                relation = self._make_relation(printed, answers)
                if reach is None:
                    warn_of_trim(name, asked[0], printed[name][0])
        if (wanted := self.overrides.answer) and drawn:
            others = [name for name in answers if name != wanted][: len(answers) - 1]
            relation = replace(relation, answers=(*others, wanted))
        if untried:
            refuse_idle_variables(relation)
            relation = replace(relation, is_twofold=has_two_answers(relation))
        looks = {name: self._make_look(name, printed[name]) for name in self.entries}
        figures = [
            (name, self._read_figure(name, texts)) for name, texts in self.file.figures.items()
        ]
        figures += [(name, constant.shown) for name, constant in self.formulas.constants.items()]
        figures += [
            (f"per_{name}", word_multiplier(look.faces))
            for name, look in looks.items()
            if look.unit == NUMBER
        ]
        self._check_keys()
        tolerance = self.overrides.tolerance or (
            parse_tolerance(self.file.tolerance) if self.file.tolerance else Tolerance()
        )
        formulas = self.formulas
        return Chart(
            self.source, self.edition, relation, formulas.written, formulas.meaning, looks,
            formulas.constants, formulas.conditions, formulas.cautions, tolerance, tuple(figures),
            self.overrides, rounding, self.coverage,
        )  # fmt: skip

    def _trim_poles(self, printed: dict[str, tuple[Face, ...]]) -> None:
        """Where the formula fails only at the very end of a range."""
        asked, answers, ends = dict(printed), self.formulas.answers, []
        for _ in range(2 * len(printed)):
            if not (found := find_bad_end(self._make_relation(printed, answers), set(printed))):
                break
            name, is_high = found
            printed[name] = trim_faces(printed[name], self.units[name], is_high=is_high)
            ends.append(found)
        for name, is_high in ends if set(answers) <= set(printed) else ():
            relation = self._make_relation(printed, answers)
            printed[name] = trim_to_use(
                relation, name, printed[name], self.units[name], is_high=is_high
            )
        for name, faces in printed.items():
            warn_of_trim(name, asked[name][0], faces[0])

    def _work_out_range(
        self, relation: Relation, name: str, drawn: bool
    ) -> tuple[tuple[Face, ...], Extent]:
        low, high, twins = find_reach(relation, name)
        if not high - low > 1e-11 * abs(high):
            if drawn:
                raise Refusal("knowns-idle", knowns=relation.knowns, answer=name)
            high += abs(high) or 1
        if twins:
            warn("negative-twin", field="ranges", name=name)
        # A share of a temperature that is nearly 0 °C would mean nothing.
        is_cold = self.units[name].offset and 0 < low < _NEAR_ZERO * high
        faces = self._choose_faces(name, (0 if is_cold else low, high))
        bounds = find_closed_bounds(
            self.entries[name].bounds, self.units[name], self.edition.gallon
        )
        faces = hold_within_bounds(faces, self.units[name], bounds)
        if drawn:
            with concerning("worked-out range", name, field="ranges"):
                parse_span(write_range(faces[0]), self.edition.gallon, labels=True)
        return faces, (low, high)

    def _check_keys(self) -> None:
        """Those that name something else in the file."""
        if self.file.asks and self.file.asks not in self.file.variables:
            raise unknown("variable to ask for", self.file.asks, self.file.variables)
        if len({len(row.values) for row in self.file.correction}) > 1:
            raise Refusal("correction-misshapen")
        for per in (row.per for row in self.file.correction if row.per):
            if per not in self.formulas.constants or not self.formulas.constants[per].value:
                raise unknown("constant to divide by", per, self.formulas.constants)
        if self.file.form not in REQUESTS:
            raise unknown("form", self.file.form, REQUESTS)

    def _make_look(self, name: str, printed: tuple[Face, ...]) -> Look:
        entry, unit = self.entries[name], self.units[name]
        with concerning("variable", name):
            ends = measure_extent(printed, unit)
            lanes = make_lanes(entry, unit, ends, self.edition, by_class=self._is_by_class(name))
            printed += tuple(make_derived_face(one, name, unit, ends) for one in self.derived[name])
            printed = keep_faces(printed, self.most_faces, entry.name or name)
            if not entry.numbers and not lanes:
                raise Refusal("scale-bare")
        title = Phrase(entry.name) if entry.name else ""
        symbol, is_typed = entry.symbol or to_symbol(name), not self.source.built_in
        return Look(title, symbol, unit, printed, lanes, entry.numbers, entry.short, is_typed)

    def _read_figure(self, name: str, texts: tuple[str, str] | RuleEntry) -> Words:
        if isinstance(texts, RuleEntry):
            return word_rule(self.edition, texts.rule)
        with concerning("figure", name):
            return self.edition.word_figure(*texts)
