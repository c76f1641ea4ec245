strategy: pie
data: ../tables/orders.csv
theme: ../themes/functions.json
category_variables: [region]
aggregation: sum:units
sort_by_value: descending
hole: 0.5
inner_overall: 24
color_rules:
  - assigner: {type: by_category}
  - selector: {type: max_value}
    assigner: {type: by_category, anchor_colors: [by_darker]}
