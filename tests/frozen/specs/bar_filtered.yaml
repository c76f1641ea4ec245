strategy: bar
data: ../tables/orders.csv
locale: sv
catalog: ../catalogs/sv.po
category_variables: [region, product]
aggregation: sum:revenue
horizontal: true
sort_by_value: descending
others_threshold: 900
mean_category_name: Medel
filter:
  sold: {min: "2024-02-01", max: "2024-05-31"}
  channel: [shop, web]
  region: {not: [East], missing: false}
  sold__year: 2024
fields:
  revenue: {label: intäkt, unit: kr, format: ",.0f", type: float}
  region: {order: [West, North, South]}
color_rules:
  - {selector: {type: values_above_mean}, assigner: {type: by_category, anchor_colors: [accent_color_normal]}}
  - {selector: {type: values_below_mean}, assigner: {type: by_category, anchor_colors: [primary_color_softer]}}
  - {selector: {type: min_value}, assigner: {type: by_category, anchor_colors: [secondary_color_normal]}}
