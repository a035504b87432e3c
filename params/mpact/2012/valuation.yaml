# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  title: Actuarial Audit Report
  notice: >-
    An independent illustration from public figures. It is not an actuarial opinion, and the program
    has neither commissioned nor reviewed it.
  sections:
    - letter
    - audit_summary
    - audit_assumptions
    - audit_pricing
    - audit_tuition
    - audit_results
    - audit_recommendations
    - operations
    - replication
  briefing: [audit_briefing]
illustrates: >-
  the actuarial audit of MPACT’s June 30, 2012 pricing and valuation, dated April 19, 2013, by
  Gabriel, Roeder, Smith & Company

# There is no `data`: the 2012 census was not published.

tuition: # for 2012-13
  university: {schools: universities.csv}
  college: {schools: colleges.csv, enrollment_years: 2}

assets:
  market_value: 265,125,878
  allocation:
    - heading: Share of the fund
      weights:
        Cash equivalents: 6.7%
        Fixed income: 25.7%
        Large value stocks: 11.9%
        Large growth stocks: 17.7%
        Small and mid-size value stocks: 16.6%
        International stocks: 19.3%
        Timber: 2.1%

assumptions: # the retained actuary's, for the valuation
  investment_return: 7.8%
  tuition_growth: {university: 6.5%, college: 6%}
  bias_load: {university: 3%}
  expenses:
    tuition_load: 5%
  timing:
    tuition: [0]

pricing: # the retained actuary's method
  illustrative: true
  contract_types: [university_4, college_2, combined_2_2]
  as_of: year_later
  assumptions:
    bias_load: {}
  expenses: {return_reduction: 0.5%, fee_per_year: 3, fee_per_installment: 2}
  delinquency:
    age: grade_5
    payment_plan: monthly_5
    payments_made: 24
    caught_up_month: 60
    late_fee: 15
  billed_units_per_year: {university: 24, college: 24}

audit:
  retained: # as reported
    assets: 265,125,878
    pv_contract_payments: 47,879,884
    liability: 407,429,782
  reviewing: # as reported
    assets: 265,125,878
    pv_contract_payments: 48,094,160
    liability: 405,539,000
  tolerance: 2% # ours; the published audit states none
  capital_markets:
    inflation: 3%
    horizons: [8, 20]
    consultants: # returns and deviations are from scripts/estimates/mpact_2012.py
      Consultant 1: {expected_return: 6.32%, inflation: 2.5%, deviation: 12.3%}
      Consultant 2: {expected_return: 7.42%, inflation: 3.0%, deviation: 12.7%}
      Consultant 3: {expected_return: 7.02%, inflation: 2.5%, deviation: 12.7%}
      Consultant 4: {expected_return: 8.01%, inflation: 3.3%, deviation: 14.5%}
      Consultant 5: {expected_return: 7.45%, inflation: 2.5%, deviation: 12.0%}
      Consultant 6: {expected_return: 7.39%, inflation: 2.4%, deviation: 10.6%}
      Consultant 7: {expected_return: 7.74%, inflation: 2.5%, deviation: 13.1%}
      Consultant 8: {expected_return: 7.89%, inflation: 2.2%, deviation: 13.8%}
  select_rates: # the tuition rates are the published illustration; the returns are ours
    tuition_growth:
      university: [10%, 10%, 10%, 10%, 10%, 10%, 6%, 6%, 6%, 6%, 6%, 6%, 4%]
    investment_return: [6%, 6%, 6%, 6%, 6%, 7%, 7%, 7%, 7%, 7%, 7.8%]
  expense_methods:
    Expense load: {load: 5%}
  ages: [grade_2, grade_12]
  share_at_listed_schools: 75%
  claims_reserves: [15%, 20%]

estimated_inputs:
  - label: Standard deviation of return, consultants 1 to 8
    value: 12.3%, 12.7%, 12.7%, 14.5%, 12.0%, 10.6%, 13.1%, 13.8%
    basis: >-
      Not printed. Fitted to the published 20-year table alone, so agreement over 8 years is a
      real test.
  - label: Mean return at 3% inflation, consultants 1 to 8
    value: 6.82%, 7.42%, 7.52%, 7.71%, 7.95%, 7.99%, 8.24%, 8.69%
    basis: >-
      Printed only to 0.1 point, which can move a probability by 0.4 point. Fitted with the
      standard deviations, and held within 0.1 point of the printed means.
