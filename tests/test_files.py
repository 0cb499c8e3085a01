"""Nothing is lost when a file is written."""

import pytest

from fuelcycle import FuelcycleError
from fuelcycle.files import atomic, read_bytes, write_file


def test_a_failed_write_keeps_the_old_file(tmp_path):
    target = write_file(tmp_path / "result.csv", "old")
    with pytest.raises(RuntimeError), atomic(target) as temporary:
        temporary.write_text("half")
        raise RuntimeError
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


def test_an_input_is_protected_under_any_name(tmp_path):
    source = write_file(tmp_path / "input.csv", "mine")
    (tmp_path / "link.csv").symlink_to(source)
    for name in ("input.csv", "link.csv", "new/../input.csv"):
        with pytest.raises(FuelcycleError, match="is an input"):
            write_file(tmp_path / name, "result", [source])
    assert source.read_text() == "mine"


def test_places_that_cannot_take_a_file(tmp_path):
    existing = write_file(tmp_path / "existing.txt", "")
    with pytest.raises(FuelcycleError, match="is not a file"):
        write_file(tmp_path, "")
    with pytest.raises(FuelcycleError, match="cannot be written"):
        write_file(existing / "inside.csv", "")
    with pytest.raises(FuelcycleError, match="already exists"):
        write_file(existing, "", replace=False)


def test_a_file_past_the_limit_is_refused(tmp_path):
    with pytest.raises(FuelcycleError, match=r"2\.0 MB is above the limit of 1 MB"):
        read_bytes(write_file(tmp_path / "large", bytes(2_000_000)), limit_mb=1)
