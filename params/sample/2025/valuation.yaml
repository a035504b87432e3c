# yaml-language-server: $schema=../../valuation.schema.json
format: 1
report:
  notice: >-
    The Sample Plan does not exist. Its contracts, assets and tuition are synthetic, and this report
    is not an actuarial opinion.
  sections:
    - letter
    - summary
    - funded_status
    - discussion
    - gain_loss
    - risk
    - sensitivity
    - projections
    - program
    - assets
    - contracts
    - data_review
    - assumptions
    - experience_study
    - scenario_projections
    - glossary
  # Both are needed to issue the report.
  date: null
  signatories: []

data:
  census: # as an administrator might send it; the purchaser's name is never read
    file: contracts.csv
    columns: # ours: theirs
      id: Acct No
      type: Product
      status: Acct Status
      purchase_date: Enrolled On
      birth_date: Bene DOB
      entrance_year: Proj Matric Yr
      units_bought: Units Purchased
      units_used: Units Redeemed
      payment_plan: Pay Option
      paid_in: Total Paid
      account_balance: Refund Value
      installment: Monthly Amt
      payments_remaining: Pmts Left
    codes: # theirs: ours
      type: {U1: university_1, U2: university_2, U4: university_4, C2: college_2, C2U2: combined}
      status: {A: active, L: delinquent, D: depleted, X: cancelled}
      payment_plan: {LS: lump_sum, M60: monthly_5, EXT: extended}
  control_totals:
    contracts: 4,822
    units_bought: 1,532,200
    paid_in: 117,596,976
  supplied_by: a simulated administrator

tuition: # for the coming academic year
  university: 12,378.20
  college: 4,738

assets:
  market_value: 135,038,862
  holdings:
    Equities: 62,117,877
    Fixed income: 67,519,431
    Cash: 5,401,554
  opening: 125,918,800
  flows:
    contract_payments: 11,040,031
    investment_income: 10,021,246
    tuition: 10,365,097
    refunds: 1,705,840
    expenses: 370,278
    outside_contributions: 500,000
  allocation:
    - heading: Target
      weights: {Equities: 45%, Fixed income: 50%, Cash: 5%}

assumptions:
  investment_return: {2026: 5.25%, ultimate: 5.4%} # the ultimate rate was 5.5%
  tuition_growth: # by the year in which the academic year ends
    university: {2027: 4%, ultimate: 4.5%}
    college: 3.5% # was 4%
  bias_load: {university: 2%}
  crediting_rate: 2%
  inflation: 2.5%
  utilization:
    start_rates:
      - {up_to_years: 2, rates: [65%, 20%, 10%, 5%]}
      - {rates: [85%, 10%, 5%]}
  cancellation_rates:
    lump_sum: [1%, 0.5%]
    monthly_5: [5%, 3%, 2%, 1%, 1%, 0.5%]
    extended: [6%, 4%, 3%, 2%, 1%]
  expenses:
    per_contract: 61.50 # at valuation-date prices
    per_paying_contract: 30.75

sources:
  investment_return: {set_by: the Board}
  tuition_growth: {set_by: the Board}

low_risk_rate: 4.6%

scenarios:
  return_up:
    label: Return 1 point higher
    shift: {investment_return: 1%}
  return_down:
    label: Return 1 point lower
    shift: {investment_return: -1%}
  tuition_up:
    label: Tuition 1 point higher
    shift: {tuition_growth: 1%}
  tuition_down:
    label: Tuition 1 point lower
    shift: {tuition_growth: -1%}
  tuition_up_return_down:
    label: Higher tuition, lower return
    shift: {tuition_growth: 1%, investment_return: -1%}
