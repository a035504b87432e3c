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

data: # the 2012 census was not published
  tuition_history: tuition_history.csv
  tuition_history_note: >-
    This history is from the program’s 2010 valuation. It does not reproduce the ranges above, which
    the published audit drew from a history in the retained actuary’s report that we do not have.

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
    gross_of_expenses: true
    time_invested:
      Typical wait before benefits begin: {This program: 6 to 8 years, A pension plan: 15 to 25 years}
      Shortest wait: {This program: 1 year, A pension plan: 5 to 10 years}
      Longest wait: {This program: 18 years, A pension plan: 35 to 45 years}
      Typical period of payment: {This program: 2 to 4 years, A pension plan: 20 to 30 years}
      Longest period of payment: {This program: 10 years, A pension plan: 50 to 70 years}
    consultants: # expected returns and deviations are from scripts/estimates/mpact_2012.py
      Consultant 1: {stated_return: 6.3%, expected_return: 6.32%, inflation: 2.5%, deviation: 12.3%}
      Consultant 2: {stated_return: 7.5%, expected_return: 7.42%, inflation: 3.0%, deviation: 12.7%}
      Consultant 3: {stated_return: 7.0%, expected_return: 7.02%, inflation: 2.5%, deviation: 12.7%}
      Consultant 4: {stated_return: 8.0%, expected_return: 8.01%, inflation: 3.3%, deviation: 14.5%}
      Consultant 5: {stated_return: 7.5%, expected_return: 7.45%, inflation: 2.5%, deviation: 12.0%}
      Consultant 6: {stated_return: 7.4%, expected_return: 7.39%, inflation: 2.4%, deviation: 10.6%}
      Consultant 7: {stated_return: 7.8%, expected_return: 7.74%, inflation: 2.5%, deviation: 13.1%}
      Consultant 8: {stated_return: 7.8%, expected_return: 7.89%, inflation: 2.2%, deviation: 13.8%}
  select_rates: # the tuition rates are the published illustration; the returns are ours
    tuition_growth:
      university: [10%, 10%, 10%, 10%, 10%, 10%, 6%, 6%, 6%, 6%, 6%, 6%, 4%]
    investment_return: [6%, 6%, 6%, 6%, 6%, 7%, 7%, 7%, 7%, 7%, 7.8%]
  expense_methods:
    Expense load: {load: 5%}
  ages: [grade_2, grade_12]
  share_at_listed_schools: 75%
  claims_reserves: [15%, 20%]
  yearly_expenses: 1,300,000
  tuition_ranges: # the published audit's judgment
    university: [6%, 6.5%]
    college: [5.35%, 5.75%]
  runoff: # an estimate: the 2010 valuation's printed cash flows, from fiscal 2013 on
    payments: [
      38048099, 38065842, 30703190, 30286017, 31587648, 33712360, 34425600, 35068320, 35617919,
      34903960, 33098000, 31817107, 29977120, 27836988, 24912384, 18291601, 12413322, 6199016, 654080,
    ]
    contract_payments: [
      9475214, 7957298, 6420762, 4435089, 3783160, 3212051, 2569267, 1887092, 1330842, 1049438,
      786828, 604381, 441778, 288722, 134616, 12075,
    ]
  other_assumptions:
    Start of benefits: {valuation: "The term after high school, or at 18 for a child not yet in school"}
    Pace of use: {valuation: "Full time, in consecutive years"}
    Date of payment: {valuation: "Once a year, in July"}
    Overdue contracts: {valuation: All begin to draw at once, pricing: Not applicable}
    Combined contracts: {valuation: University begins when the college hours run out, pricing: Not stated}
    Death and disability: {valuation: None, pricing: Not stated}
    Refunds and cancellations: {valuation: None}
    "Changes of plan, beneficiary or terms": {valuation: None}
  other_recommendations:
    Spread the start of overdue contracts: >-
      The valuation assumes that every unused contract past its entrance date begins to draw at once,
      which could add $10 million to the $23.9 million otherwise due next year. Such contracts are on
      average some two and a half years late, so it would be closer to experience to assume that
      three quarters of those left begin each year.
    Shorten the guarantee: >-
      A contract can be used for ten years after entrance, and the program bears the tuition risk
      throughout. It could require a start within three years of high school, end the guarantee six
      years after that start, and cancel hours left at graduation.
    Pay only the fees that were priced: >-
      A kind of fee that was not in the average tuition when a contract was priced is a benefit that
      nobody paid for.
    Review payments and experience about every five years: >-
      Some schools’ rate sheets gave more than one cost for a credit hour. The checking of bills
      appeared sufficient to the reviewing actuary, but should be kept under review, along with the cost of refunds, late payments and changes of beneficiary.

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
  - label: Pattern of future payments
    value: That of the 2010 valuation, from fiscal 2013 on
    basis: >-
      The 2012 cash flows are not printed. We scale the earlier ones to the retained actuary’s present
      values, and let all of them follow university tuition. They serve only for the projections and
      the costs of the recommendations.
  - label: Date at which prices are payable
    value: June 30, 2013
    basis: >-
      Not printed. Chosen because it reproduces the published prices, which discount the first
      year’s tuition for a child in grade 12 by nothing.
  - label: Reach of the 3% bias load
    value: University tuition only
    basis: >-
      The published audit does not say. We follow the 2010 valuation. Since our estimated payments
      all follow university tuition, the saving from a lower load is somewhat overstated.
  - label: Select rates of return
    value: 6% for five years, 7% for five, then 7.8%
    basis: Our own illustration. The published table is not in the text that we worked from.
  - label: Ranges of tuition growth that history supports
    value: 6% to 6.5%, and 5.35% to 5.75%
    basis: Supplied, and not computed. They are the published audit’s judgment.

quoted: # of the published report, for the prose alone
  past_return: "4.8%"
  late_accounts: "849"
  installment_gap: "2%"
