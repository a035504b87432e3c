# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  notice: >-
    The Large Program does not exist. Its contracts, assets and tuition are synthetic, and this
    report is not an actuarial opinion.
  sections:
    - letter
    - summary
    - funded_status
    - discussion
    - risk
    - sensitivity
    - simulation
    - projections
    - pricing
    - program
    - assets
    - contracts
    - assumptions
    - scenario_projections
    - glossary

data:
  census: contracts.csv
  control_totals:
    contracts: 365,674
  supplied_by: a simulated administrator

tuition: # for the coming academic year
  university: {value: 7900, paid: 7500} # the cap has held the level paid below tuition
  college: 3,300
  campus_fee: {value: 1350, paid: 1300}
  dormitory: 7,600

assets:
  market_value: 6,850,000,000
  holdings:
    Equities: 1,920,000,000
    Fixed income: 4,740,000,000
    Cash: 190,000,000
  opening: 6,929,000,000
  flows:
    contract_payments: 331,000,000
    investment_income: 362,000,000
    tuition: 712,000,000
    refunds: 43,000,000
    expenses: 17,000,000
  scheduled_contributions: {2026: 60000000, 2027: 60000000, 2028: 60000000}

assumptions:
  investment_return: 5%
  tuition_growth:
    university: {2027: 6.5%, 2028: 6%, ultimate: 4.25%}
    college: 4%
    fees: 4.5%
    housing: 4%
  bias_load: {university: 1.5%}
  inflation: 2.5%
  utilization:
    start_rates:
      - {rates: [85%, 10%, 5%]}
  outcomes:
    - {label: As bought, share: 88%}
    - label: Private or out of state
      share: 12%
      pays: 90% of tuition
      types: [university_4, university_1, first_4, combined, college_2]
    - {label: Lives off campus, share: 12%, pays: paid_in, types: [dormitory_1, dormitory_2]}
  cancellation_rates:
    lump_sum: [0.5%]
    monthly: [2%]
  expenses:
    per_contract: 45

sources:
  investment_return: {set_by: the Committee}
  tuition_growth: {set_by: the Committee}

scenarios:
  tuition_up:
    label: Tuition 2 points higher
    shift: {tuition_growth: 2%}

simulation:
  seed: 529
  paths: 1000
  variables:
    fund: {label: Fund return, drives: investment_return, deviation: 6%}
    university: {label: University tuition, drives: tuition_growth, index: university, deviation: 3%}

pricing:
  illustrative: true
  contract_types: [university_4, combined, dormitory_1]
  claims_reserve: 5%
