strategy: marks
data: ../tables/orders.csv
filter: {product: Tea}
x_variable: sum:units
y_variables: [average:units]
layers:
  - {mark: ranges, x_variable: "min:units", x_end_variable: "max:units"}
  - {mark: line, order_variable: sold__month}
