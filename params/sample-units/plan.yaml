# yaml-language-server: $schema=../plan.schema.json
# A synthetic plan. scripts/sample_units.py simulates its accounts and writes each year's figures.
format: 1
name: Sample Tuition Units Plan
short_name: the Units Plan
addressee: [Board of Trustees, Sample Tuition Units Plan]

unit: {name: units, per_year: 100}
tuition_indexes:
  highest: Highest-priced public university
payouts:
  highest: {label: Highest-priced public university, index: highest}
contract_types:
  units: {label: Tuition units, years: {highest: 1}}
payment_plans:
  lump_sum: {label: Paid at purchase}

terms:
  refund: paid_in
  cancellation: {greater_of: [paid_in, 90% of tuition]}
  expires_after_years: 10

provisions:
  Units: >-
    A unit is worth 1% of a year's tuition and fees at the state's highest-priced public university,
    wherever it is used. A purchaser may buy any number, and add to the account later.
  Floor and cap: >-
    A unit never pays less than the average price paid for the account's units, or more than two and
    a half times that price.
  Use: A student may redeem up to 50 units a term.
