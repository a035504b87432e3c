# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  notice: >-
    An independent illustration from public figures. It is not an actuarial opinion, and the program
    has neither commissioned nor reviewed it.
  sections:
    - letter
    - caution
    - summary
    - sales_decision
    - funded_status
    - discussion
    - cautions
    - financial_statements
    - gain_loss
    - risk
    - sensitivity
    - simulation
    - projections
    - program
    - assets
    - contracts
    - assumptions
    - scenario_projections
    - glide_path
    - new_contracts
    - replication
    - glossary
illustrates: >-
  the actuarial valuation of KAPT as of June 30, 2021, by Gabriel, Roeder, Smith & Company

data:
  census: census.csv # written from counts.csv by scripts/estimates/kapt_2021.py
  payment_options: payment_options.csv
  contract_payments: contract_payments.csv
  supplied_by: the program’s staff
  adjustments:
    - The published counts already reflect 249 records that were set back to their status on the valuation date.

tuition: # for 2021-22
  value: 5,984
  standard: 12,610
  premium: 40,126 # the mean of three vintages: 39,908, 43,644 and 36,826

assets:
  market_value: 33,142,370
  other_receivables: 2,308
  holdings:
    Cash: 9,955,153
    Corporate bonds: 3,311,724
    Treasury and agency securities: 13,166,434
    Corporate stock: 6,709,059
    Money market: 50,650
    Net receivables: -50,650
  opening: 44,841,181
  flows:
    contract_payments: 107,147
    investment_income:
      Interest and investment income: 9,669,223
      Unrealized gains and losses: -6,272,992
    tuition: 11,743,389
    refunds: 2,995,222
    expenses:
      Administrative expenses: 124,173
      Personnel and professional expenses: 213,250
    other:
      Change in net receivables: -126,155
  beside:
    - heading: June 30, 2020
      market_value: 44,841,181
      holdings:
        Cash: 4,538,997
        Corporate bonds: 14,922,307
        Treasury and agency securities: 9,184,049
        Corporate stock: 16,062,794
        Money market: 6,871
        Net receivables: 126,163
      opening: 58,484,395
      flows:
        contract_payments: 97,925
        investment_income:
          Interest and investment income: 8,770,017
          Unrealized gains and losses: -6,657,397
        tuition: 13,276,587
        refunds: 2,187,352
        expenses:
          Administrative expenses: 141,933
          Personnel and professional expenses: 221,500
        other:
          Change in net receivables: -26,387
  allocation: # Graystone Consulting's projections, at June 30 of each year
    - group: Path adopted in May 2021
      heading: "2021"
      weights: &balanced
        US large-cap equity: 12%
        US small- and mid-cap equity: 4%
        International equity: 3%
        US fixed income: 11%
        Inflation-protected Treasuries: 0%
        Short-duration fixed income: 40%
        Cash equivalents: 30%
      expected_return: 2.3%
      deviation: 3.4%
      balance: 30,000,000
    - group: Path adopted in May 2021
      heading: "2022"
      weights: *balanced
      expected_return: 2.3%
      deviation: 3.4%
      balance: 12,280,700
    - group: Path adopted in May 2021
      heading: "2023"
      weights: &liquid {Short-duration fixed income: 50%, Cash equivalents: 50%}
      expected_return: 1.3%
      deviation: 1.6%
      balance: -5,846,144
    - group: Path projected in 2020
      heading: "2020"
      weights:
        US large-cap equity: 24%
        US small- and mid-cap equity: 6%
        International equity: 6%
        US fixed income: 33%
        Inflation-protected Treasuries: 6%
        Short-duration fixed income: 15%
        Cash equivalents: 10%
      expected_return: 4.1%
      deviation: 5.5%
      balance: 36,634,167
    - group: Path projected in 2020
      heading: "2021"
      weights: *balanced
      expected_return: 3.3%
      deviation: 2.8%
      balance: 19,563,068
    - group: Path projected in 2020
      heading: "2022"
      weights: *liquid
      expected_return: 2.5%
      deviation: 0.1%
      balance: 1,708,350

assumptions:
  investment_return: {2022: 3.3%, 2023: 2.5%, 2024: 2.5%, ultimate: 2%}
  tuition_growth:
    university: {2023: 3%, ultimate: 4.25%}
    college: {2023: 3%, ultimate: 4.25%}
  utilization:
    share_using: 92%
    within_contract_years: true
  refunds:
    after_years: 8
    past_due: at_closure
  cancellation_rates:
    lump_sum: [1.5%, 1%, 0.75%, 0.75%, 0.5%]
    monthly_3: [3%, 2%, 1%, 1%, 0.75%]
    monthly_5: [5%, 4%, 3%, 2%, 1%, 0.75%]
    monthly_7: [6%, 4%, 3%, 2%, 1%, 1%, 1%, 0.75%]
    extended: [8%, 7%, 5%, 4%, 3%, 2%, 1%, 0.75%]
    custom: [8%, 7%, 5%, 4%, 3%, 2%, 1%, 0.75%]
  expenses:
    administrative:
      2021: 190,000
      2030: 75,000
    one_time:
      2022: 21,000 # estimated
    investment: 0.2%
  timing:
    tuition: [2, 6]

sources:
  investment_return:
    set_by: the Board
    rationale: >-
      The first two rates match the investment adviser’s 2020 expectations for the glide path, before
      investment expenses, and the second is extended by a year. Few assets remain after that, so
      later years use price inflation, which the published report checked against forecasts from the
      Congressional Budget Office and the Federal Reserve Bank of Philadelphia.
  tuition_growth:
    set_by: the Board
    rationale: >-
      It was lowered this year from 4.75%. The plan’s actuary reviewed this and the other
      assumptions, but made no experience study.
  utilization: {set_by: the Board}
  refunds:
    set_by: the Board
    rationale: A holder has reason to wait for as long as the contract’s value keeps growing.
  cancellation_rates: {set_by: the Board}
  expenses:
    set_by: the Board
    rationale: >-
      The budget is the staff’s estimate from 2020. It is below that year’s spending, which may have
      included one-time costs of bringing some administration in-house.
  timing:
    set_by: this illustration
    rationale: The tuition dates are published; the others are inferred from the printed projection.

scenarios:
  return_up:
    label: Return 2 points higher
    description: The change lasts for four years only.
    shift: {investment_return: 2%, years: 4}
  return_down:
    label: Return 2 points lower
    description: The change lasts for four years only.
    shift: {investment_return: -2%, years: 4}
  tuition_up:
    label: Tuition 1 point higher
    shift: {tuition_growth: 1%}
  tuition_down:
    label: Tuition 1 point lower
    shift: {tuition_growth: -1%}
  refunds_now:
    label: Frozen refunds next year
    description: Contracts whose value is already frozen are refunded next year, not at closure.
    set: {refunds: {past_due: next_year}}
  refunds_at_closure:
    label: All refunds at closure
    description: No contract past its entrance year is refunded until the program closes.
    set: {refunds: {after_years: null}}

simulation:
  seed: 2021
  variables:
    fund:
      label: Fund return
      drives: investment_return
      deviation: {2022: 3.4%, 2023: 3.4%, ultimate: 1.6%} # the glide path's; assumed after 2024
    university:
      label: University tuition
      drives: tuition_growth
      index: university
      deviation: 2% # assumed
    college:
      label: College tuition
      drives: tuition_growth
      index: college
      deviation: 2% # assumed
      correlations: {university: 0.6} # assumed

history:
  2020:
    liability: 78,804,442
    pv_contract_payments: 116,764
    assets: 44,718,271
    market_value: 44,715,027
    contracts: 2,881
    contracts_before_entrance: 368
    contracts_frozen: 577
    average_years_to_entrance: -3.9
    depletion_year: 2024
    actual_return: 4.37%
prior:
  assumptions:
    investment_return: {2021: 3.3%, 2022: 2.5%, 2023: 2.5%, ultimate: 2%}
    tuition_growth: {university: 4.75%, college: 4.75%}
  tuition_increase: {university: 1%, college: 0%}
  expected_payments: 15,223,708
  expected_contract_payments: 84,843

estimated_inputs:
  - label: Share of the years already due that were used
    value: 41% one year after entrance, 60% after four and 68% after seven
    basis: >-
      A curve of two numbers, fitted to the published base-case tuition and refunds.
  - label: Share of the years not yet due that remain unused
    value: 98.0%
    basis: Fitted with the share above.
  - label: Value of frozen contracts
    value: $7.444 million
    basis: Fitted with the shares above, and spread in proportion to today’s value of the unused hours.
  - label: Amount paid in on a contract before entrance
    value: 50% of its value today
    basis: Assumed, since prices are not published. It affects only cancellation refunds.
  - label: Value of a Premium Plan year
    value: $40,126
    basis: >-
      The mean of the values for three enrollment periods ($39,908, $43,644 and $36,826), whose mix
      is not published.
  - label: Further expense in fiscal 2022
    value: $21,000
    basis: The gap between the published expense for that year and the stated assumptions.
  - label: Volatility in the simulation
    value: Return 1.6% after fiscal 2024; tuition 2%, correlation 0.6
    basis: Assumed. The return’s volatility through fiscal 2024 is the glide path’s. None affects the liability.
