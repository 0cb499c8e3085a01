"""Run fuelcycle from a checkout, with nothing installed but Python.

    python run.py compare Kenya --fuels lpg,charcoal,biogas
    python run.py test

The first run sets up a virtual environment in .venv, or in the folder that FUELCYCLE_VENV names.
"""

from __future__ import annotations  # so that an old Python gets as far as the message about its version

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = Path(os.environ.get("FUELCYCLE_VENV", ROOT / ".venv"))
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def set_up(extras: str) -> None:
    """Install the project, unless this checkout and pyproject.toml already are."""
    state = hashlib.sha256(bytes(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / f"installed{extras}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == state:
        return
    print(f"Installing fuelcycle into {ENVIRONMENT}. This takes a few minutes, once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    install = subprocess.run([*pip, "--editable", f".{extras}"], cwd=ROOT, capture_output=True, text=True)
    if install.returncode:
        sys.exit(f"{install.stdout}{install.stderr}\nThe installation failed; pip's messages are above.")
    stamp.write_text(state)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("fuelcycle needs Python 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up("[dev]")
        pytest = [str(PYTHON), "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
        return subprocess.call([*pytest, *arguments[1:]], cwd=ROOT)
    set_up("")
    return subprocess.call([str(PYTHON), "-m", "fuelcycle", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
