#!/usr/bin/env python3
"""Write assets/templates from plotly.py's standard templates, without what stillplot does not draw.

    pip install plotly==6.9.0
    tools/pack_templates.py
"""

import json
from importlib.resources import files
from pathlib import Path

NAMES = ["ggplot2", "gridon", "plotly", "plotly_dark", "plotly_white", "presentation", "seaborn", "simple_white",
         "xgridoff", "ygridoff"]
UNDRAWN = {"hoverlabel", "hovermode", "mapbox"}


def main() -> None:
    folder = Path(__file__).resolve().parent.parent / "assets" / "templates"
    for name in NAMES:
        template = json.loads((files("plotly") / "package_data" / "templates" / f"{name}.json").read_text())
        kept = {
            "data": template.get("data", {}),
            "layout": {key: value for key, value in template["layout"].items() if key not in UNDRAWN},
        }
        (folder / f"{name}.json").write_text(json.dumps(kept, separators=(",", ":"), sort_keys=True) + "\n")


if __name__ == "__main__":
    main()
