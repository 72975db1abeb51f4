"""Headings, materials, classes and prices in the words of the trade."""

from pathlib import Path

import pytest

from support import run, run_json

KGF = 0.980665
MEASURED = "OD (mm);Wall (mm)"
MEDIDAS = "Diámetro exterior (mm);Espesor (mm)"


def write(text):
    Path("list.csv").write_text(text.replace(" / ", "\n"), "utf-8")
    return "list.csv"


def read(text, *keys):
    """Each pipe's values, from the smallest bore to the largest."""
    found = run_json("pipes", write(text))
    materials = {schedule["name"]: schedule["material"] for schedule in found["schedules"]}
    pipes = [{**pipe, "material": materials[pipe["schedule"]]} for pipe in found["pipes"]]
    rows = [[pipe[key] for key in keys] for pipe in sorted(pipes, key=lambda pipe: pipe["id_mm"])]
    return [tuple(row) if len(keys) > 1 else row[0] for row in rows]


@pytest.mark.parametrize("sold", ["barre de 4 m", "barra", "bar", "bars", "kg", "m", "psi"])
@pytest.mark.parametrize(("stated", "bar"), [("", None), ("PN10 ", 10)])
def test_the_next_cell_is_not_the_unit_of_a_names_last_figure(sold, stated, bar):
    text = f"Désignation;Vente;Prix / Tube PVC {stated}63 x 3;{sold};20"
    assert read(text, "id_mm", "pressure_bar") == [(57, bar)]


@pytest.mark.parametrize(
    ("words", "bar"), [("barre de 6 m", None), ("barra 6 m", None), ("10 bares", 10), ("6bars", 6)]
)
def test_a_word_that_begins_with_bar_is_no_pressure(words, bar):
    assert read(f"Désignation;Prix / Tube PVC 63 x 3 {words};20", "pressure_bar") == [bar]


@pytest.mark.parametrize("size", ["Ø75 x 3,6", "ø75x3.6", "Ø 75 × 3,6", "D75 x 3,6", "DN75x3,6"])
def test_a_diameter_and_a_wall_may_follow_a_sign(size):
    assert read(f"Désignation;Prix / Tube PVC {size};20", "id_mm") == [pytest.approx(67.8)]


@pytest.mark.parametrize(
    "marks", ["1 2", "A B", "I II", "1.0 2.0", "a) b)", "A. B.", "(i) (ii)", "1.1 1.2"]
)
@pytest.mark.parametrize("described", ["Description", "Particulars"])
def test_a_heading_may_have_a_number_or_a_letter(marks, described):
    first, second = marks.split()
    text = (
        f"Item;{described};{MEASURED};Rate per m / {first};PVC PIPES PN10;;; / "
        f"3;63mm pipe;63;3;5 / 4;75mm pipe;75;3.6;7 / {second};GI PIPES;;;- / 5;Pipe;33.7;3.2;9"
    )
    assert read(text, "material", "pressure_bar") == [("galvanised", None), *[("plastic", 10)] * 2]
    assert not any(name.isdigit() for name in read(text, "name"))


@pytest.mark.parametrize(
    "text",
    [
        f"No;{MEASURED} / 1;HDPE PN10 / 1;32;2 / 2;HDPE PN16 / 1;40;3.7",
        f"{MEASURED};Price / 1;HDPE PN10 / 32;2;1 / 2;HDPE PN16 / 40;3.7;2",
        f"1;HDPE PN10 / {MEASURED} / 32;2 / 2;HDPE PN16 / {MEASURED} / 40;3.7",
        f"HDPE / No;Description;{MEASURED} / A;PN 10 / 1;Pipe;32;2 / B;16 bar / 2;Pipe;40;3.7",
        f"No;Item;{MEASURED} / A;HDPE PN10, 20-63 mm / 1;;32;2 / B;HDPE PN16, 20-63 mm / 2;;40;3.7",
        "No;Description;Rate / 1;PE100 PN10 / 1.1;32 mm pipe;1 / 2;PE100 PN16 / 2.1;40 mm pipe;2",
    ],
)
def test_a_marked_heading_is_one_in_any_layout(text):
    assert read(text, "material", "pressure_bar") == [("plastic", 10), ("plastic", 16)]


@pytest.mark.parametrize("row", ["2;PVC 40 mm;;", "2;PVC elbow 32 mm;;", "2;On request;;"])
def test_a_numbered_row_with_no_measures_is_no_heading(row):
    text = f"PVC PN10 / No;Description;{MEASURED} / 1;32 mm;32;1.6 / {row} / 3;50 mm;50;2.4"
    assert read(text, "pressure_bar") == [10, 10]


@pytest.mark.parametrize(
    ("heading", "material"),
    [
        ("2;GI PIPES;;;0.00", "galvanised"),
        (";GI PIPES;Class B", "galvanised"),
        (f"2;Galvanised pipes{', screwed and delivered to site' * 3}", "galvanised"),
        ("2;CONCRETE PIPES", None),
    ],
)
def test_a_heading_ends_the_class_and_the_material_above(heading, material):
    text = f"No;Description;{MEASURED};Amount / 1;PVC PN6;;;0 / 1;;63;2;5 / {heading} / 2;;89;4;5"
    assert read(text, "material", "pressure_bar") == [("plastic", 6), (material, None)]


@pytest.mark.parametrize("items", ["2 3", "2.1 2.2", "a b"])
def test_an_items_number_is_no_name(items):
    first, second = items.split()
    text = f"Item;{MEASURED} / {first};63;3 / {second};90;4.3"
    assert read(text, "name") == ["63 mm", "90 mm"]


@pytest.mark.parametrize(
    ("word", "material"),
    [
        *(
            (word, "galvanised")
            for word in ("F°G°", "FºGº", "F° G°", "F.G.", "Fo.Go.", "Fo. Go.", "H.G.", "FG")
        ),
        ("fierro galvanizado", "galvanised"),
        ("F°F°", "iron"),
        ("hierro negro", "steel"),
        ("de asbesto", None),
    ],
)
def test_a_row_does_not_take_the_material_of_another(word, material):
    text = f"Descripción;Interior (mm) / Tubo PVC 2 pulg;54.2 / Tubo {word} 1 pulg;27.3"
    assert read(text, "material") == [material, "plastic"]


@pytest.mark.parametrize(
    ("text", "materials"),
    [
        ("Name;Bore (mm) / HDPE 25 mm;21 / 32 mm;28", ["plastic"] * 2),
        ("PVC / Name;Bore (mm) / 25 mm;21 / GI 1 in;27", ["plastic", "galvanised"]),
        (f"Tubos de PVC / {MEDIDAS} / Clase 5 / 60;1.8 / Clase 10 / 60;2.9", ["plastic"] * 2),
        (
            f"PVC / {MEASURED} / Class B / 60;2 / Class C / 63;3 / GI PIPES / Light / 76;3.2 / "
            "Heavy / 89;5",
            ["plastic", "plastic", "galvanised", "galvanised"],
        ),
        (
            f"{MEASURED} / PVC / Class B / 60;2 / GI / Class B / 76;3.6",
            ["plastic", "galvanised"],
        ),
        (f"PVC / {MEASURED} / Class B / 60;2 / ASBESTOS / Class C / 99;9", ["plastic", None]),
        (f"Manguera de polietileno;{MEDIDAS} / Negra;32;2", ["plastic"]),
        (f"{MEDIDAS};Precio tubo PVC x 6 m / 63;3;20", ["plastic"]),
        (f"{MEASURED};Weight PE (kg/m) / 33.7;3.2;2.4", [None]),
    ],
)
def test_a_material_may_come_from_a_title_or_a_header(text, materials):
    assert read(text, "material") == materials


@pytest.mark.parametrize(
    ("text", "kgf"),
    [
        (f"Tubo PVC Clase 7,5 x 5 m / {MEDIDAS} / 60;2,2", [7.5]),
        (f"Tubo PVC / {MEDIDAS} / C-5 / 60;1.8 / C-15 / 60;4.2", [15, 5]),
        (f"Tubo PVC / {MEDIDAS};Clase / 60;1.8;5 / 60;2.9;10", [10, 5]),
        (f"Tubo PVC / {MEDIDAS};Clase de presión / 60;1.8;5 / 60;2.9;10", [10, 5]),
        (f"Tubo PVC / {MEDIDAS};Presión / 60;1.8;C-5 / 60;2.9;Clase 10", [10, 5]),
        ('Descripción;Interior (mm) / Tubo PVC C-10 2";54.2', [10]),
        (f"Tubo de polietileno K4 / {MEDIDAS} / 50;2", [4]),
    ],
)
def test_a_spanish_class_of_plastic_pipe_is_in_kgf(text, kgf):
    assert read(text, "pressure_bar") == pytest.approx([one * KGF for one in kgf], abs=1e-3)
    assert "states no unit" not in run("pipes", "list.csv").stderr


@pytest.mark.parametrize(
    "title",
    ["uPVC Class 12", "Tubo PVC Clase 150", "Fundición Clase 25", "PVC Clase 5 y 10", "Clase 10"],
)
def test_any_other_numbered_class_is_said_to_be_left_out(title):
    assert read(f"{title} / {MEASURED} / 110;5", "pressure_bar") == [None]
    assert "states no unit, so pressures are left out" in run("pipes", "list.csv").stderr


def test_a_unit_may_be_added_to_a_class_as_the_warning_says():
    assert read(f"uPVC Class 12 (bar) / {MEASURED} / 110;5", "pressure_bar") == [12]
    assert not run("pipes", "list.csv").stderr


def test_a_products_code_is_no_class():
    assert read(f"Tubo PVC / Código;{MEDIDAS} / C-10;60;1.8", "pressure_bar") == [None]


@pytest.mark.parametrize(
    ("header", "length"),
    [
        *((f"{money}/m", 1) for money in ("MWK", "Tshs", "ETB", "Birr", "Bs.", "Tk", "₦", "npr")),
        ("F CFA/ml", 1),
        ("UGX per metre", 1),
        ("Birr/pc (4m)", 4),
        ("ZMW/100 m roll", 100),
        ("P.V.P. barra 5m", 5),
        ("RWF (6 m)", 6),
        ("XOF", None),
        ("Net price/100'", 30.48),
    ],
)
def test_a_currency_heads_a_price(header, length):
    text = f"{MEASURED};{header} / 32;3;85"
    assert read(text, "price", "priced_length_m") == [(85, pytest.approx(length))]


@pytest.mark.parametrize("header", ["kg/m", "KGS/m", "KGS/pipe", "L/m", "Pcs/roll", "BS", "TZS/kg"])
def test_other_rates_are_no_prices(header):
    assert read(f"{MEASURED};{header} / 32;3;85", "price") == [None]


@pytest.mark.parametrize(
    ("text", "length"),
    [
        (f"{MEASURED};Coil;Price each / 32;3;250';85", 76.2),
        (f"PVC in 20’ lengths / {MEASURED};Price each / 32;3;85", 6.096),
        (f"PVC (tramos de 6 m) / {MEDIDAS};Precio por tramo / 32;3;85", 6),
        (f"{MEDIDAS};Largo (m);Precio por varilla / 32;3;4;85", 4),
        ("Name;Bore (mm);Price / PVC 12'';300;85", None),
    ],
)
def test_a_stated_length_is_what_a_price_buys(text, length):
    assert read(text, "priced_length_m") == [pytest.approx(length)]
