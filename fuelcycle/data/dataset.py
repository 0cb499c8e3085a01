"""The shipped data with users' files layered over it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from fuelcycle.data import schema
from fuelcycle.data.toml_file import InputFile, read_toml
from fuelcycle.data.validation import validate
from fuelcycle.errors import FuelcycleError
from fuelcycle.files import SHIPPED, PathLike

PROCESS_LIMIT = 2000
FILE_LIMIT = 500

_REPLACED_BY_ID = (
    "sources",
    "flows",
    "indicators",
    "gwp",
    "parameters",
    "processes",
    "fuels",
    "stoves",
    "kilns",
)


@dataclass(frozen=True)
class Place:
    """Where an entry stands. It becomes "file, line 12" only when a message needs it."""

    file: InputFile
    keys: tuple[str, ...] = ()

    def at(self, *keys: str) -> "Place":
        return Place(self.file, (*self.keys, *keys))

    def __str__(self) -> str:
        return self.file.where(self.keys)


@dataclass
class Dataset:
    """An entry replaces the earlier one of its id. Country entries all stay, to be layered in order."""

    sources: dict[str, schema.Source] = field(default_factory=dict)
    flows: dict[str, schema.Flow] = field(default_factory=dict)
    indicators: dict[str, schema.Indicator] = field(default_factory=dict)
    gwp: dict[str, schema.GwpSet] = field(default_factory=dict)
    parameters: dict[str, schema.Parameter] = field(default_factory=dict)
    processes: dict[str, schema.Process] = field(default_factory=dict)
    fuels: dict[str, schema.Fuel] = field(default_factory=dict)
    stoves: dict[str, schema.Stove] = field(default_factory=dict)
    kilns: dict[str, schema.Kiln] = field(default_factory=dict)
    countries: list[tuple[str, schema.CountryEntry, Place]] = field(default_factory=list)
    places: dict[tuple[str, str], Place] = field(default_factory=dict)
    user_files: list[Path] = field(default_factory=list)

    def add(self, file: InputFile, content: schema.DataFile) -> None:
        for section in _REPLACED_BY_ID:
            entries = getattr(content, section)
            getattr(self, section).update(entries)
            self.places.update({(section, key): Place(file, (section, key)) for key in entries})
        self.countries += [
            (key, entry, Place(file, ("countries", key))) for key, entry in content.countries.items()
        ]
        if len(self.processes) > PROCESS_LIMIT:
            raise FuelcycleError(f"{file.path}: brings the processes above the limit of {PROCESS_LIMIT:,}.")

    def is_users(self, place: Place) -> bool:
        return place.file.path in self.user_files


@cache
def _shipped() -> list[tuple[InputFile, schema.DataFile]]:
    patterns = ("inventories/**/*.toml", "methods/*.toml", "countries/*.toml")
    files = [read_toml(path) for pattern in patterns for path in sorted(SHIPPED.glob(pattern))]
    return [(file, validate(schema.DataFile, file)) for file in files]


def data_files(paths: Iterable[PathLike]) -> list[Path]:
    """The files that `--data` paths stand for: each file, and the data files in each folder."""
    files: list[Path] = []
    for path in map(Path, paths):
        if not path.is_dir():
            files.append(path)
            continue
        inside = [found for pattern in ("*", "*/*") for found in sorted(path.glob(pattern))]
        found = [
            file
            for file in inside
            if file.suffix.lower() == ".toml"
            and not any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
        ]
        if not found:
            raise FuelcycleError(f"{path}: the folder holds no data files.")
        files += found
    if len(files) > FILE_LIMIT:
        raise FuelcycleError(f"--data: {len(files):,} files is above the limit of {FILE_LIMIT}.")
    return files


def load(data: PathLike | Sequence[PathLike] = ()) -> Dataset:
    """The shipped data, with each of the `data` files or folders layered over it in turn."""
    dataset = Dataset(user_files=data_files(data if isinstance(data, list | tuple) else [data]))  # type: ignore[list-item]
    for file, content in _shipped():
        dataset.add(file, content)
    for file in map(read_toml, dataset.user_files):
        dataset.add(file, validate(schema.DataFile, file))
    return dataset
