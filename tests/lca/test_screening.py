"""Countries beyond the study."""

import numpy as np
import pytest

import fuelcycle
from fuelcycle import FuelcycleError


def test_a_hundred_countries_run_with_finite_results():
    steps = []
    table = fuelcycle.compare("all", progress=lambda done, total: steps.append((done, total))).table
    count = table.country.nunique()
    assert count >= 100
    assert np.isfinite(table["value"]).all()
    assert table.groupby("country").size().min() == 13 * 10
    assert steps == [(done, count) for done in range(1, count + 1)]
    listed = fuelcycle.list("countries").table
    assert set(table.country) == set(listed.query("inventory != 'incomplete'").id)
    assert set(table.query("inventory == 'studied'").country) == set(
        listed.query("inventory == 'studied'").id
    )


def test_a_screening_country_has_its_own_statistics_and_borrows_the_rest():
    found = fuelcycle.parameters("Tanzania").table.set_index("name")
    assert found.loc["cooking_energy", "value"] == pytest.approx(found.loc["household_size", "value"] * 0.936)
    assert found.loc[["fnrb", "household_size", "grid.gas"], "source"].tolist() == [
        "tool33",
        "un_hh2022",
        "owid_elec",
    ]
    assert found.loc["grid.gas", "value"] > 0.5  # Kenya has none
    assert found.loc["charcoal.truck_distance", ["value", "quality"]].tolist() == [323, "proxy"]
    assert "borrowed from Kenya" in found.loc["charcoal.truck_distance", "note"]


def test_results_say_what_was_borrowed(cli):
    text = " ".join(cli("compare", "Tanzania", "--fuels", "lpg").out.split())
    assert "screening inventory: stoves, kilns, fuel origins and distances from Kenya" in text


def test_a_country_without_a_national_fnrb_takes_its_regions():
    fnrb = fuelcycle.parameters("Lesotho", "firewood").table.set_index("name").loc["fnrb"]
    assert (fnrb["value"], fnrb.quality) == (0.40, "proxy")


@pytest.mark.parametrize(
    ("country", "missing", "supplied"),
    [
        ("Morocco", "no fNRB", {"fnrb": 0.2}),
        ("Sri Lanka", "no household size", {"household_size": 4}),
        ("Tuvalu", "no fNRB and no grid mix", {"fnrb": 0.2, "grid.oil": 1, "grid.loss": 0.15}),
    ],
)
def test_a_country_without_enough_data_says_what_to_supply(country, missing, supplied):
    assert len(fuelcycle.compare(country, "biogas", set=supplied, engine="batch").table) == 10
    with pytest.raises(FuelcycleError, match=missing) as refusal:
        fuelcycle.compare(country)
    assert all(f"--set {name}=" in str(refusal.value) for name in supplied)
    assert (
        fuelcycle.compare(country, indicators="climate", set=supplied, engine="batch").table["value"] > 0
    ).all()


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("kenya", "KEN"),
        ("ke", "KEN"),
        ("NA", "NAM"),
        ("Côte d'Ivoire", "CIV"),
        ("cote divoire", "CIV"),
        ("DRC", "COD"),
    ],
)
def test_countries_by_any_name(name, code):
    assert set(fuelcycle.compare(name, "biogas", engine="batch").table.country) == {code}
