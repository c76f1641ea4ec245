"""A program for what 0.2 added. Run it in an empty folder."""

from pathlib import Path

import plotly.graph_objects as go

import stillplot

FROZEN = Path(__file__).parent

# In place of Kaleido.
stillplot.install(system_fonts=False)
go.Figure(go.Surface(z=[[0, 1], [1, 3]])).write_image("surface.png")
stillplot.uninstall()
assert b"PNG" in Path("surface.png").read_bytes()
assert stillplot.to_image(go.Figure(go.Bar(y=[1])), "pdf", plotly=3, pdf_standard="a-2b").startswith(b"%PDF")

# Reports.
statements = stillplot.report(FROZEN / "reports/statement.toml", FROZEN / "tables/orders.csv", each="region")
assert sorted(statements) == ["East", "North", "South", "West"]
assert statements["North"].title == "Statement for North"
assert b"Subject: Sales in North" in statements["North"].to_bytes("eml")
statements["West"].save("west.html")
statements.save("out", ["pdf", "eml"], jobs=2)
assert Path("out/statement-South.pdf").read_bytes().startswith(b"%PDF")
