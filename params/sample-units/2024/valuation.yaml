# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  notice: >-
    The Units Plan does not exist. Its accounts, assets and tuition are synthetic, and this report
    is not an actuarial opinion.
  sections:
    - letter
    - summary
    - funded_status
    - risk
    - projections
    - program
    - contracts
    - assumptions

data:
  census: accounts.csv
  control_totals:
    contracts: 900
    units_bought: 254,090
  supplied_by: a simulated administrator

tuition: # for the coming academic year
  highest: 13,000

assets:
  market_value: 25,400,000

assumptions:
  investment_return: 5.5%
  tuition_growth: {highest: 5%}
  inflation: 2.5%
  outcomes:
    - label: Every student
      share: 100%
      pays: {greater_of: [paid_in, {lesser_of: [tuition, 250% of paid_in]}]}
  cancellation_rates: {lump_sum: [1%]}
  expenses:
    per_contract: 40 # at valuation-date prices

sources:
  investment_return: {set_by: the Board}
  tuition_growth: {set_by: the Board}
