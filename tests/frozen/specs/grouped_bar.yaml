strategy: grouped_bar
data: ../tables/orders.csv
theme: print
category_variables: [region]
group_variable: product
aggregation: {function: count_distinct, field: units}
stacked: true
connectors: true
group_label: Drink
legend_position: bottom
facet_variable: channel
facet_columns: 2
patterns:
  - diagonal
  - {name: dots, fill: M5 1L9 9H1Z, size: 10, dash: 4 1, symbol: triangle-up}
notes:
  - {text: "Most: {value}", point: max, series: Tea, panel: web, offset_x: 20, offset_y: 30}
