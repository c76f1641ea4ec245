strategy: marks
data: ../tables/orders.csv
x_variable: sum:units
y_variables: [sum:revenue]
color_variable: region
radius_variable: max:units
text_variable: country_code
group_variable: country_code
x_scale: linear
y_scale: log
color_scale: ordinal
x_range: [60, 120]
grid: both
x_ticks: 6
max_radius: 16
min_radius: 3
x_label: Units
y_label: Revenue
color_label: Region
radius_label: Largest order
