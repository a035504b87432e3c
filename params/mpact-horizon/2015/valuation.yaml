# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  notice: >-
    An independent illustration from public figures. It is not an actuarial opinion, and the program
    has neither commissioned nor reviewed it.
  sections:
    - letter
    - summary
    - funded_status
    - discussion
    - funding_policy
    - gain_loss
    - year_notes
    - risk
    - sensitivity
    - outlooks
    - projections
    - pricing
    - program
    - assets
    - smoothing
    - contracts
    - assumptions
    - scenario_projections
    - policy_statement
    - replication
    - glossary
illustrates: >-
  the revised actuarial valuation of the MPACT Horizon Plan as of June 30, 2015, by Gabriel,
  Roeder, Smith & Company

data:
  census: census.csv
  payment_options: payment_options.csv
  contract_payments: contract_payments.csv
  supplied_by: the program’s staff
  adjustments:
    - >-
      Prices and purchase dates are not published, so contract payments are the published schedule,
      restated from the start of each year to its middle.

tuition: # weighted average for 2015-16
  university: 7,092
  college: 2,612

assets:
  heading: Horizon Plan
  market_value: 7,793,555
  opening: 0
  flows:
    contract_payments: 7,853,309
    fees: 97,329
    investment_income: 187,616
    expenses: 277,430
    other:
      Change in payables: -67,269
  beside:
    - heading: Legacy Plan
      market_value: 314,286,575
      opening: 327,092,089
      flows:
        contract_payments: 4,948,967
        fees: 702,210
        investment_income: 6,113,511
        tuition: 25,493,646
        expenses: 1,279,807
        other:
          Change in payables: 2,203,251
    - heading: Both plans
      market_value: 322,080,130
      opening: 327,092,089
      flows:
        contract_payments: 12,802,276
        fees: 799,539
        investment_income: 6,301,127
        tuition: 25,493,646
        expenses: 1,557,237
        other:
          Change in payables: 2,135,982
    - heading: Both plans, June 30, 2014
      market_value: 327,092,089
      holdings:
        Cash and equivalents: 7,960,600
        Treasury and agency securities: 57,188,316
        Corporate bonds: 20,705,902
        Domestic equity: 124,921,551
        International equity: 29,282,923
        Other long-term investments: 25,968,168
        Allowance for change in market value: 61,080,187
        Receivable for investments: 2,552,038
        Interest and dividends receivable: 602,319
        Payables: -3,169,915
  smoothing:
    years: 3
    corridor: 20%
    assumed_return: 7%
    opening_value: 0
    cash_flow: 7,620,476 # the published exhibit's, with payables of 52,732
    pool:
      opening_market_value: 327,092,089
      opening_value: 327,092,089
      market_value: 322,080,130
      receipts: 13,601,815
      payments: 26,643,528
  deferred_losses: # as the published projection deducts them; see the replication appendix
    2016: 57,093
    2017: 57,093

assumptions:
  investment_return: 6.75%
  tuition_growth: {university: 6.25%, college: 5.75%}
  bias_load: {university: 2%}
  utilization:
    units_per_year: {university: 25.6, college: 23.8}
    part_term_units: {university: 12, college: 11}
    overdue_start_rates: [75%, 75%, 75%, 100%]
  refunds:
    dormant: {share: 80%, anniversary: 10}
  expenses:
    tuition_load: 5%
  timing:
    tuition: [2.5, 7.5]
    refunds: 0

sources:
  investment_return:
    set_by: the Board
    rationale: >-
      It is about 7.25% before investment expenses, and 6.25% after administrative
      expenses too. It fell a quarter of a point this year, when assumed price inflation was cut from
      2.75% to 2.5%. The Legacy Plan uses the same rate, and may need a lower one if the two cease to
      be invested together.
  tuition_growth:
    set_by: the Board
    rationale: >-
      It fell a quarter of a point this year with assumed price inflation. No detailed experience
      study has been made; the assumptions draw on the 2013 audit and on data about use received in 2014.
  bias_load:
    set_by: the Board
    rationale: It is about three quarters of the 2.6% that the 2013 audit recommended for pricing.
  utilization:
    set_by: the Board, except as noted
    rationale: >-
      The rules for part terms and combined contracts are not the Board’s: we inferred them from the
      printed projection.
  refunds: {set_by: the Board, rationale: "No contract is yet in that position, so no refund is valued."}
  expenses: {set_by: the Board}
  timing:
    set_by: this illustration
    rationale: The tuition dates are published; the others are inferred from the printed projection.

scenarios:
  tuition_up:
    label: Tuition 1 point higher
    shift: {tuition_growth: 1%}
  tuition_down:
    label: Tuition 1 point lower
    shift: {tuition_growth: -1%}
  return_up:
    label: Return 1 point higher
    shift: {investment_return: 1%}
  return_down:
    label: Return 1 point lower
    shift: {investment_return: -1%}
  tuition_up_return_down:
    label: Tuition higher, return lower
    shift: {tuition_growth: 1%, investment_return: -1%}
  tuition_down_return_up:
    label: Tuition lower, return higher
    shift: {tuition_growth: -1%, investment_return: 1%}

outlooks: # illustrations, not forecasts
  early_setback:
    label: Early setback
    investment_return: &setback_return {2016: -5%, 2017: 0%, 2018: 3%, ultimate: 6.75%}
    tuition_growth: &setback_tuition
      university: {2017: 9%, 2018: 9%, ultimate: 6.25%}
      college: {2017: 8%, 2018: 8%, ultimate: 5.75%}
  setback_with_support:
    label: Setback with state support
    investment_return: *setback_return
    tuition_growth: *setback_tuition
    outside_contributions:
      2019: 500,000
      2020: 500,000
      2021: 500,000

pricing: # an illustration: the program's own prices, margins and sales plans are not published
  illustrative: true
  implicit_margin:
    investment_return: [5.75%, 5.75%, 5.75%, 6.75%]
    tuition_growth:
      university: [7.25%, 7.25%, 7.25%, 6.25%]
      college: [6.75%, 6.75%, 6.75%, 5.75%]
  claims_reserve: 5%
  down_payments: {monthly_5: 5000, extended: 5000}
  delinquency: {age: grade_5, payment_plan: monthly_5, payments_made: 24, caught_up_month: 60}
  sales:
    contracts: [50, 500]
    years: 10
    types: # the mix sold in 2014-15
      university_4: 57%
      university_2: 11%
      university_1: 5%
      college_2: 7%
      college_1: 1%
      combined_2_2: 19%

prior:
  first_year: true
  assumptions:
    investment_return: 7%
    tuition_growth: {university: 6.5%, college: 6%}
  tuition_increase: {university: 4.1%, college: 5%}

estimated_inputs:
  - label: Cost of a final part term
    value: 1/12 of a university term, or 1/11 of a college term, for each hour
    basis: >-
      Not printed. Chosen because it reproduces the published tuition payments. Charging those
      hours at the same rate as all the others would lower the liability by about 0.75%.
  - label: College hours left over in a combined contract
    value: Carried to the university
    basis: Not printed. Chosen with the rule above, to reproduce the same payments.
  - label: Contract payments
    value: The published schedule
    basis: >-
      Supplied, and not computed, since prices and purchase dates are not printed. Their present
      value therefore agrees by construction.
  - label: Deferred losses in the projections
    value: $57,093 in each of fiscal 2016 and 2017
    basis: >-
      Not printed. Chosen because it reproduces the printed balances. It does
      not affect the liability or the funded ratio.
  - label: The plan’s cash flow for smoothing
    value: $7,620,476
    basis: >-
      The published exhibits give two amounts of payables, $52,732 and $67,269. We chose the first,
      which reproduces the published smoothed value.
  - label: Dates of contract payments and expenses
    value: Mid-year, and with tuition
    basis: Not printed. Inferred from the way that the published payments change with the return.
  - label: Last year’s average tuition
    value: This year’s, less increases of 4.1% and 5.0%
    basis: Worked back from the rounded increases that are printed. It affects only the gain and loss.

quoted: # of the published report, for the prose alone
  old_inflation: "2.75%"
  new_inflation: "2.5%"
