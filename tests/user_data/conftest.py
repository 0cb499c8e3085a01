import pytest

import fuelcycle


@pytest.fixture
def write(tmp_path):
    """Write a file under the test's folder: write("text") or write("text", "name.csv")."""

    def written(text, name="mine.toml"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return written


@pytest.fixture
def results():
    """The values of a comparison, in order."""

    def values(country, fuels=None, **options):
        return fuelcycle.compare(country, fuels, **{"engine": "batch", **options}).table["value"].tolist()

    return values


@pytest.fixture
def fill_in():
    """Type into a starter workbook: fill_in(path, {"fnrb": {"value": 0.4}}). Returns each row's number."""
    import openpyxl

    def filled(path, changes):
        book = openpyxl.load_workbook(path)
        sheet = book.active
        rows = {row[0].value: row for row in sheet.iter_rows()}
        headings = [cell.value for cell in rows["parameter"]]
        for name, cells in changes.items():
            for heading, value in cells.items():
                cell = rows[name][headings.index(heading)]
                cell.value, cell.number_format = value if isinstance(value, tuple) else (value, "General")
        book.save(path)
        return {name: row[0].row for name, row in rows.items()}

    return filled
