#!/bin/sh
# A script as a user would write it. Run it in an empty folder, with `stillplot` on the PATH.
set -eux
frozen=$(dirname "$0")
orders=$frozen/tables/orders.csv

has() { grep -q -F -e "$1" "$2"; }
exits() { wanted=$1; shift; code=0; "$@" || code=$?; [ "$code" = "$wanted" ]; }

# One-line charts, and every format.
stillplot bar "$orders" --category region --value sum:revenue --sort-by-value descending --horizontal \
    --filter 'units>=2' --filter 'channel!=post' --fields revenue.unit=EUR --title Revenue --patterns \
    --reference-lines 'x = 3000, label = "Target"' --color-rules 'assigner = { type = "by_value" }' \
    --theme "$frozen/themes/brand.toml" --size 160x100mm --dpi 144 --no-system-fonts --svg-text live --strict \
    -o bar.png -o bar.svg -o bar.pdf -o bar.jpg -o bar.webp -o bar.plotly.json -o bar.csv
has PNG bar.png; has Target bar.svg; has %PDF bar.pdf; has JFIF bar.jpg; has WEBP bar.webp
has '"layout"' bar.plotly.json; has North,3732.5 bar.csv
stillplot grouped-bar - --category-variables region --group product --value count --stacked=false \
    --format csv -o - <"$orders" >grouped.csv
has East grouped.csv
stillplot pie "$frozen/tables/export.csv" --category stadt --value sum:umsatz --encoding windows-1252 \
    --delimiter ';' --decimal comma --date-order day_first --header-row 2 --skip-rows 3 --missing k.A. \
    --locale sv --catalog "$frozen/catalogs/sv.po" --svg-text live --format svg
has 'Summa Umsatz efter Stadt' export.svg

# Plotly figures.
stillplot render - --fit --preset email --png-compression smallest -o mail.png <"$frozen/figures/figure.json"
stillplot render "$frozen/figures/figure.json" --scale 2 --transparent
has PNG mail.png; has PNG figure.png

# Batches and reports.
stillplot batch "$frozen/specs/pie.yaml" --each product --out-dir out --format png,svg --jobs 2 --json >batch.jsonl
has PNG out/pie-Tea.png; has '<svg' out/pie-Coffee.svg; has '"status":"drawn"' batch.jsonl
stillplot report "$frozen/specs/bar.toml" "$frozen/figures/figure.json" --title Review --subtitle Weekly --paper letter \
    --from ada@example.com --to bob@example.com --subject Numbers -o review.pdf -o review.html -o review.eml
has %PDF review.pdf; has 'From the order book.' review.html; has 'Subject: Numbers' review.eml

# Golden images.
stillplot golden accept "$frozen/specs/pie.yaml" --dir golden
stillplot golden check "$frozen/specs/pie.yaml" --dir golden --tolerance 2 --max-pixels 10
exits 1 stillplot golden check "$frozen/specs/pie.yaml" --dir golden --size 400x300 --page failed.html
has '<img' failed.html

# A plan that runs elsewhere.
stillplot plan "$frozen/specs/pie.yaml" --sql postgres --table shop.orders >plan.json
has '"group_fields"' plan.json; has '"sql"' plan.json
printf 'region,sum_units\nNorth,3\nSouth,5\n' >rows.csv
echo '[{"overall": 8}]' >overall.json
stillplot render "$frozen/specs/pie.yaml" --result main=rows.csv --result overall=overall.json -o results.csv
has South,5 results.csv

# What describes itself.
stillplot fields "$orders" --json >fields.json; has '"sold__month"' fields.json
stillplot describe bar --data "$orders" --json >describe.json; has '"candidate_fields"' describe.json
stillplot schema >schema.json; has '"$schema"' schema.json
stillplot theme colors dark --json --sort hue >colors.json; has '"background"' colors.json
stillplot theme css "$frozen/themes/brand.toml" >brand.css; has --color-sea brand.css
stillplot theme swatches print -o swatches.svg; has '<svg' swatches.svg
stillplot completions zsh >completions; has compdef completions
stillplot man render >render.1; has .TH render.1

# Exit codes.
exits 1 stillplot render missing.toml
exits 2 stillplot bar "$orders" --category region --value sum:nothing
