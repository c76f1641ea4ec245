strategy: boxplot
data: ../tables/orders.csv
category_variables: [region]
value_variable: revenue
overall_category_name: All
display_mean: true
display_sd: true
