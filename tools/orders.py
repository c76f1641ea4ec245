#!/usr/bin/env python3
"""Make up the orders of a coffee roaster, as CSV on stdout. The same arguments give the same table.

orders.py > examples/reports/orders.csv
orders.py --rows 1000000 --customers 1000 > large.csv
"""

import argparse
import csv
import datetime
import math
import random
import sys

LAST_DAY = datetime.date(2025, 11, 30)
DAYS = 730
# Each product's category, list price and popularity.
PRODUCTS = {
    "House espresso": ("Coffee", 21.0, 9.0),
    "Colombia Huila": ("Coffee", 26.5, 5.0),
    "Ethiopia Guji": ("Coffee", 31.0, 4.0),
    "Decaf blend": ("Coffee", 23.5, 2.0),
    "Breakfast tea": ("Tea", 18.0, 4.0),
    "Sencha": ("Tea", 34.0, 2.0),
    "Rooibos": ("Tea", 16.5, 1.5),
    "Paper cups": ("Supplies", 9.5, 5.0),
    "Filter papers": ("Supplies", 6.0, 2.0),
    "Machine cleaner": ("Supplies", 14.0, 1.0),
}
COLUMNS = ["date", "customer", "account", "email", "region", "category", "product", "quantity", "amount", "discount"]
REGIONS = ["North", "South", "East", "West"]
# A name, its share of the orders, and the days from its last order to the end.
CUSTOMERS = [
    ("Harbour Café", 0.55, 0),
    ("Corner Bakery", 0.22, 0),
    ("The Consolidated Staff Canteens of the Upper River Valley Hospital Trust and Its Associated Clinics", 0.2, 0),
    ("Book Nook", 0.006, 0),
    ("Station Kiosk", 0.024, 420),
]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, default=1500)
    parser.add_argument("--customers", type=int, help="so many numbered customers of one size, in place of five")
    args = parser.parse_args()
    customers = [(f"Customer {n:04}", 1.0, 0) for n in range(args.customers)] if args.customers else CUSTOMERS
    rng = random.Random(7)
    buyers = rng.choices(range(len(customers)), [share for _, share, _ in customers], k=args.rows)
    # Trade grows, and is best in winter.
    demand = [(1.6 - ago / DAYS * 0.7) * (1 + 0.18 * math.cos((ago + 30) * math.tau / 365)) for ago in range(DAYS)]
    days = rng.choices(range(DAYS), demand, k=args.rows)
    products = rng.choices(list(PRODUCTS), [popularity for _, _, popularity in PRODUCTS.values()], k=args.rows)
    rows = []
    for buyer, ago, product in zip(buyers, days, products, strict=True):
        (name, _, idle), (category, price, _) = customers[buyer], PRODUCTS[product]
        day = LAST_DAY - datetime.timedelta(days=idle + ago * (DAYS - idle) // DAYS)
        quantity = rng.randint(4, 14)
        discount = round(quantity * price * (0.1 if quantity >= 12 else 0.05 if quantity >= 8 else 0), 2)
        email, region = f"accounts{buyer + 1}@example.com", REGIONS[buyer % len(REGIONS)]
        amount = round(quantity * price - discount, 2)
        rows.append([day, name, f"A-{1041 + buyer}", email, region, category, product, quantity, amount, discount])
    out = csv.writer(sys.stdout, lineterminator="\n")
    out.writerow(COLUMNS)
    out.writerows(sorted(rows))


if __name__ == "__main__":
    main()
