import pytest
from calculator_inputs import assert_refused, edited, written

import fuelcycle

ENTRIES = """format = 1
country = "Kenya"

[[fuel_use]]
area = "Urban"
year = 2024
shares = { "Cooking gas" = "60%", biomass = 0.1 }
source = "A survey"

[[supply]]
fuel = "lpg"
year = 2024
production = 10
imports = 400
exports = 30
source = "A yearbook"

[[social]]
indicator = "Time and drudgery"
text = "<script>[red] Collecting wood"
value = 5.5
unit = "h/week"
source = "A study"
"""


@pytest.fixture
def entries(tmp_path):
    return written(tmp_path, "entries.toml", ENTRIES)


def test_shipped_figures_are_as_their_sources_give_them(cli):
    table = cli("profile", "kenya", "--format", "csv").table
    charcoal = table.query("section == 'fuel_use' and fuel == 'charcoal' and area == 'urban'")
    assert charcoal[["value", "low", "high", "source"]].values.tolist() == [[0.145, 0.046, 0.33, "who_fuels"]]
    supply = table.query("section == 'supply'").set_index("indicator")
    assert supply["value"].dropna().to_dict() == {"production": 4_014_000, "demand": 4_014_000}
    assert supply["text"]["imports"] == "no data"
    assert table.query("section == 'social'")["text"].tolist() == ["no data"] * 7
    assert table.dropna(subset="value")["source"].notna().all()


def test_entries_join_the_shipped_ones(entries):
    result = fuelcycle.profile("Kenya", entries=entries)
    values = result.table.set_index(["source", "indicator", "fuel"])["value"].to_dict()
    assert values["A survey", "share", "lpg"] == 0.6
    assert values["A yearbook", "supply", "lpg"] == 10 + 400 - 30
    assert values["A study", "time_drudgery", ""] == 5.5
    assert values["un_charcoal", "production", "charcoal"] == 4_014_000
    assert "<script>[red] Collecting wood: 5.5 h/week" in result.to_text()
    assert "<script>" not in result._repr_html_()


def test_the_starters_blocks_work_once_filled_in(tmp_path):
    [path] = fuelcycle.example("profile", tmp_path)
    lines = [
        line[2:]
        for line in path.read_text().splitlines()
        if line.startswith("# [[") or (" = " in line[2:] and line[0] == "#")
    ]
    path.write_text('country = "Kenya"\n' + "\n".join(lines).replace('source = ""', 'source = "mine"'))
    table = fuelcycle.profile("Kenya", entries=path).table
    assert set(table.query("source == 'mine'")["section"]) == {"fuel_use", "supply", "social"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"Kenya"', '"Ghana"', ["line 2", "for Ghana"]),
        ("format = 1", "format = 2", ["line 1", "format"]),
        ('"A yearbook"', '" "', ["line 16", "empty"]),
        ('source = "A study"', "", ["source is missing"]),
        ('"Time and drudgery"', '"health"', ["line 19", "time_drudgery"]),
        ('unit = "h/week"', "", ["value and unit"]),
        ('"lpg"', '"peat"', ["line 11", "unknown fuel"]),
        ("biomass", "lpg", ["line 7", "same fuel"]),
    ],
)
def test_bad_entries(cli, entries, tmp_path, old, new, words):
    assert_refused(cli("profile", "Kenya", "--entries", edited(entries, tmp_path, (old, new))), *words)
