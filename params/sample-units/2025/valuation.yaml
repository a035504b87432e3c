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
    - discussion
    - gain_loss
    - risk
    - projections
    - pricing
    - program
    - assets
    - contracts
    - data_review
    - assumptions
    - glossary

data:
  census: accounts.csv
  control_totals:
    contracts: 874
    units_bought: 252,090
  supplied_by: a simulated administrator

tuition: # for the coming academic year
  highest: 13,806

assets:
  market_value: 26,008,130
  opening: 25,400,000
  flows:
    contract_payments: 2,109,744
    investment_income: 774,379
    tuition: 1,762,927
    refunds: 474,366
    expenses: 38,700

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
    per_contract: 41 # at valuation-date prices

sources:
  investment_return: {set_by: the Board}
  tuition_growth: {set_by: the Board}

pricing:
  illustrative: true
  claims_reserve: 10%
  unit_price:
    ages: {newborn: 40%, age_4: 35%, grade_4: 25%}
    units_per_purchase: 150
    amortization: {years: 15, units_per_year: 14000}
