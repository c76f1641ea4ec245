#!/bin/sh
# A script for what 0.2 added. Run it in an empty folder, with `stillplot` on the PATH.
set -eux
frozen=$(dirname "$0")
orders=$frozen/tables/orders.csv

has() { grep -q -F -e "$1" "$2"; }

# Reports.
stillplot report "$frozen/reports/statement.toml" --each region --out-dir out --format pdf,html,eml --jobs 2 --json \
    --pdf-standard a-2b --no-system-fonts >reports.json
has '"value":"North"' reports.json; has %PDF out/statement-North.pdf; has 'Statement for West' out/statement-West.html
has 'Subject: Sales in East' out/statement-East.eml

# Formulas, periods and versions of Plotly.
stillplot bar "$orders" --category sold --period month --value 'sum(revenue) / sum(units)' --as-of 2024-06-30 \
    --filter 'sold=last 3 months' -o prices.csv
has May prices.csv
stillplot render "$frozen/figures/surface.json" --plotly 3 --fit -o surface.pdf; has %PDF surface.pdf

# A baseline knows its numbers and text, so another size is only a change of look.
cp -R "$frozen/baselines-0.2" baselines
stillplot golden accept --look-only "$frozen/figures/contour_formula.json" --dir baselines --size 500x400
stillplot golden check "$frozen/figures/contour_formula.json" --dir baselines --size 500x400 --junit results.xml
has '<testcase' results.xml
