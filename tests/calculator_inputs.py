"""Input files for the tests of the fNRB and savings calculators."""

from pathlib import Path

EXAMPLES = Path(__file__).parents[1] / "examples" / "calculators"
DISTRICT = EXAMPLES / "tool30-district.toml"
AMHARA = EXAMPLES / "winrock-amhara.toml"


def edited(source, folder, *changes, top="", end=""):
    """Copy a file into `folder` with each (old, new) replaced once, and text added at its top or end."""
    text = source.read_text(encoding="utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return written(folder, source.name, top + text + end)


def written(folder, name, text):
    path = folder / name
    path.write_text(text, encoding="utf-8")
    return path


def assert_refused(run, *words):
    """The command stopped on bad input, with a message that holds all of `words`."""
    assert (run.status, run.out) == (2, "")
    for word in words:
        assert word in run.err
