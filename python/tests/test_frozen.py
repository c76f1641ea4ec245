"""What every release must still run and offer: the Python files of tests/frozen."""

import inspect
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import pytest

import stillplot

FROZEN = Path(__file__).parents[2] / "tests/frozen"


def signature(name: str, function: object) -> Iterator[str]:
    """A line for each argument, so that a new one changes no line."""
    yield f"{name}()"
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        default = "" if argument.default is argument.empty else f"={argument.default!r}"
        lead = {argument.KEYWORD_ONLY: "*, ", argument.VAR_KEYWORD: "**"}.get(argument.kind, f"{place}: ")
        yield f"{name}({lead}{argument.name}{default})"


def surface() -> Iterator[str]:
    for name in stillplot.__all__:
        item = getattr(stillplot, name)
        if not inspect.isclass(item):
            yield from signature(name, item)
            continue
        yield name
        yield from (f"{name} extends {base.__name__}" for base in item.__bases__ if base is not object)
        for member in {*vars(item), *inspect.get_annotations(item)}:
            value = vars(item).get(member)
            if not member.startswith("_"):
                yield from signature(f"{name}.{member}", value) if callable(value) else [f"{name}.{member}"]


def test_the_listing_has_every_name_and_argument():
    path, found = FROZEN / "python.txt", set(surface())
    listed = set(path.read_text().splitlines())
    assert listed - found == set(), "python.txt promises what is gone"
    if "UPDATE_DOCS" in os.environ:
        path.write_text("".join(f"{line}\n" for line in sorted(found)))
    else:
        assert found - listed == set(), "run `UPDATE_DOCS=1 pytest python/tests/test_frozen.py`"


@pytest.mark.parametrize("client", ["client.py", "client_0_2.py"])
def test_the_clients_run(tmp_path, client):
    subprocess.run([sys.executable, FROZEN / client], cwd=tmp_path, check=True)
