"""A spec as the caller gave it, until it is known which copy of the extension will read it."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from . import _native
from ._errors import refusal
from ._runtime import call
from ._values import Path, to_json

# As many groups as the extension's own queries may have.
MOST_GROUPS = 5_000_000

# For each column's name, how it is `stored` and, for an enum, its `order`. src/sql/columns.rs lists the ways to store.
Types = dict[str, dict[str, str | list[str]]]


@dataclass(frozen=True)
class Spec:
    """A file or a table of keys, and the keys that win over those."""

    source: Path | Mapping[str, Any]
    changes: Mapping[str, Any]
    is_report: bool = False

    def load(self, kind: type[_native.Spec] = _native.Spec) -> _native.Spec:
        if isinstance(self.source, Mapping):
            spec = call(kind.from_json, to_json(self.source), "", self.is_report)
        elif isinstance(self.source, str | os.PathLike):
            spec = call(kind.from_file, os.fspath(self.source), self.is_report)
        else:
            message = f"a {type(self.source).__name__} is not a spec"
            raise refusal(message, "give a dict or a file's path; for a Plotly figure, use `stillplot.figure`")
        return call(spec.with_keys, to_json(self.changes))

    def plan(self, types: Types, table: str, each: str | None) -> _native.Plan:
        """The plan for a table that another engine holds."""
        return call(self.load().plan_for_types, to_json(types), table, each)

    def portable(self) -> tuple[str, str]:
        """Its keys and the folder of its paths, for a process that has another working folder."""
        keys = json.loads(self.load().keys())
        if not self.is_report:
            # A report's tells which of its charts' files mean the same table.
            keys.pop("data", None)
        for key in ("theme", "catalog", "geojson"):
            if key in self.changes and isinstance(keys[key], str) and os.path.isfile(keys[key]):
                keys[key] = os.path.abspath(keys[key])
        folder = "" if isinstance(self.source, Mapping) else os.path.dirname(self.source)
        return json.dumps(keys), os.path.abspath(folder)


def check_group_count(count: int) -> None:
    if count > MOST_GROUPS:
        help = "group by a field with fewer values, or filter the rows"
        raise refusal(f"the query has more than {MOST_GROUPS} groups", help, "limit")
