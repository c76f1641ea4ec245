#!/usr/bin/env python3
"""List what Plotly's schema has and stillplot doesn't draw, as the Markdown of docs/undrawn.md.

    undrawn.py SCHEMA [--bin target/release/stillplot] > docs/undrawn.md

SCHEMA is `dist/plot-schema.json` of the npm package plotly.js. The binary is given every attribute of the layout and
of each type of trace, and those of which it warns are listed.
"""

import argparse
import json
import re
import subprocess
from pathlib import Path
from typing import Any

# It is not blank, so it can't pass for an attribute that is turned off.
PROBE = [{"probe": True}]
HEAD = """# What isn't drawn

`tools/undrawn.py` writes this page from plotly.js's schema. An attribute that is listed gives a warning with its path.
Every other is drawn, or only concerns interaction. For values that aren't drawn, such as a map's tiles, see
[kaleido.md](kaleido.md).

`templateitemname` is followed in the layout's own lists, such as `annotations`. In a nested list, such as
`tickformatstops`, it gives a warning.
"""


def filled(node: dict[str, Any]) -> Any:
    """A value for a node of the schema, with every attribute below it set."""
    if "valType" in node:
        return PROBE
    if "items" in node:
        return [filled(item) for item in node["items"].values()]
    return {key: filled(child) for key, child in node.items() if isinstance(child, dict) and key != "impliedEdits"}


def undrawn(binary: Path, figure: dict[str, Any]) -> list[str]:
    """The paths of the figure's attributes that are not drawn."""
    command = [str(binary), "render", "-", "-o", "-", "--format", "csv", "--no-system-fonts"]
    done = subprocess.run(command, input=json.dumps(figure), capture_output=True, text=True, check=False)
    if done.returncode:
        # An attribute whose value is refused is one that is read.
        refused = re.search(r"^ +(data\[0\]|layout)\.(\w+)", done.stderr, re.MULTILINE)
        owner = {} if not refused else figure["layout"] if refused[1] == "layout" else figure["data"][0]
        if not refused or owner.pop(refused[2], None) is None:
            raise SystemExit(done.stderr)
        return undrawn(binary, figure)
    paths = re.findall(r"(?:data\[0\]|layout)\.(\S+): this attribute is not drawn", done.stderr)
    return sorted({path.replace("[0]", "[]") for path in paths if not path.endswith(".templateitemname")})


def listed(names: list[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("schema", type=Path)
    parser.add_argument("--bin", type=Path, default=Path("target/release/stillplot"))
    args = parser.parse_args()
    schema = json.loads(args.schema.read_text())
    layout, rows = filled(schema["layout"]["layoutAttributes"]), {}
    # The schema doesn't spell out a template, which holds these same attributes.
    del layout["template"]
    for name, trace in sorted(schema["traces"].items()):
        rows[name] = undrawn(args.bin, {"data": [{**filled(trace["attributes"]), "type": name}]})
        subplot = layout["polar"] if "polar" in trace["categories"] else layout
        subplot.update(filled(trace.get("layoutAttributes", {})))
    rows = {"layout": undrawn(args.bin, {"layout": layout}), **rows}
    print(f"{HEAD}\n| Of | Not drawn |\n|---|---|")
    for name, paths in rows.items():
        if paths:
            print(f"| `{name}` | {listed(paths)} |")


if __name__ == "__main__":
    main()
