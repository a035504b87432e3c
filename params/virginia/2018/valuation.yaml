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
    - funded_status
    - discussion
    - gain_loss
    - year_notes
    - risk
    - sensitivity
    - simulation
    - projections
    - program
    - assets
    - contracts
    - tuition
    - assumptions
    - scenario_projections
    - replication
    - glossary
illustrates: the actuarial valuation of Prepaid529 as of June 30, 2018, by Milliman
limitations:
  - >-
    A holder may always roll over the account balance, which sets a floor under every contract. We
    value it on estimated average balances, and the spread of actual ones would make it worth more.
    Our count lacks some 2,400 contracts, which affects the expenses but not the benefits.

data:
  schedule: schedule.csv # written from years.csv by scripts/estimates/virginia_2018.py
  census: census.csv # counts the contracts for expenses
  contract_payments: contract_payments.csv
  tuition_history: tuition_history.csv
  tuition_history_note: >-
    Community college tuition is a simple average to 2010–11 and weighted after, which affects any
    increase that spans the change.
  supplied_by: the Virginia College Savings Plan
  adjustments:
    - >-
      The table of contracts that combine both tiers is missing from our copy of the published
      report, so the counts, and the expenses that rest on them, leave those contracts out. The
      published expense of about $410 a contract suggests that there are some 2,400. Their benefits are
      in the schedule, which draws part of their university and college years in each year.
    - Damaged cells in the other two tables of contracts were restored from the row and column totals.

tuition: # for 2018-19
  university: {schools: universities.csv}
  college: {schools: colleges.csv}

assets:
  market_value: 2,725,629,466
  holdings:
    Equities: 1,223,508,983
    Fixed income, with accrued interest: 1,376,714,582
    Futures and real estate: 71,571,674
    Cash and equivalents: 69,324,331
    Prepaid assets: 1,321,798
    Other investments: 367,970
    Pending trade receivables: 14,975,314
    Property and equipment: 763,014
    Accounts receivable: 11,911,080
    Net retiree benefit asset: 393,000
    Other receivables: 7,053,081
    Accounts payable: -35,996,938
    Other payables: -2,142,510
    Deferred outflow: 1,949,994
    Deferred inflow: -1,291,910
    Accrued liabilities: -14,793,997
  opening: 2,640,392,985
  flows:
    restatement: -2,947,349
    contract_payments: 111,964,872
    fees:
      Application fees: 115,963
      Administrative fee revenue: 44,641,685
    investment_income:
      Interest and dividends: 71,938,359
      Realized and unrealized gains: 70,684,779
    tuition: 123,616,214
    refunds:
      Refunds: 11,998,497
      Net rollovers: 40,698,194
    expenses: 25,146,793
    investment_expenses: 9,659,358
    other:
      Net transfers to the Commonwealth: -645,854
      Change in accruals: 603,082
  allocation:
    - heading: Target
      weights: {Equities: 32.5%, Fixed income: 52.5%, Alternative investments: 15%}

assumptions:
  investment_return: 5.75%
  tuition_growth: {university: 6.5%, college: 6%}
  bias_load: {university: 8%, college: 1%}
  crediting_rate: {2019: 2.065%, ultimate: 3.25%} # 1.51% for a quarter, then 2.25%
  inflation: 2.5%
  utilization:
    start_rates:
      - {up_to_years: 1, rates: [50%, 15%, 10%, 10%, 5%, 5%, 5%]}
      - {up_to_years: 2, rates: [60%, 10%, 15%, 5%, 5%, 5%]}
      - {up_to_years: 3, rates: [60%, 20%, 10%, 5%, 5%]}
      - {up_to_years: 4, rates: [80%, 10%, 5%, 5%]}
      - {up_to_years: 5, rates: [85%, 8%, 7%]}
      - {up_to_years: 6, rates: [85%, 15%]}
      - {rates: [100%]}
  outcomes:
    - {label: Virginia public school, share: 76%, pays: {greater_of: [tuition, balance]}}
    - {label: Virginia private school, share: 7.6%, pays: balance_at_fund_return, cap: 1.77}
    - {label: Out-of-state school, share: 11.4%, pays: balance, cap: 1}
    - {label: "Rollover, transfer or cancellation", share: 5%, pays: balance}
  forfeiture_rate: 0.5%
  catch_up: true
  expenses:
    per_contract: 60.74
    per_paying_contract: 26.89
    growth_over_inflation: 0.5%
  timing:
    tuition: [3]

sources:
  investment_return: {set_by: the Board, rationale: "It follows the investment consultant’s advice, and its simulated volatility comes from past returns."}
  tuition_growth: {set_by: the Board, rationale: It draws on a 2015 analysis of long-term tuition growth in Virginia.}
  bias_load: {set_by: the plan’s actuary}
  inflation: {set_by: the plan’s actuary}
  catch_up: {set_by: the plan’s actuary}
  forfeiture_rate: {set_by: the plan’s actuary, rationale: "The published report mentions no refund, so we assume none."}
  timing: {set_by: this illustration, rationale: The dates are inferred from the printed projection.}
  crediting_rate: {set_by: the plan’s actuary, rationale: It starts from money market yields and follows economists’ forecasts of June 2018.}
  utilization: {set_by: the plan’s actuary, rationale: The rates come from the 2014 experience study.}
  outcomes: {set_by: the plan’s actuary, rationale: These shares and the bias loads come from the 2014 experience study.}
  expenses: {set_by: the plan’s actuary, rationale: "These update a 2013 staff analysis, and omit overhead and marketing."}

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

simulation:
  seed: 2018
  paths: 10000
  sets_liability: true
  funding_levels: [80%, 90%, 100%, 105%, 110%, 120%, 130%, 140%, 150%]
  variables:
    inflation:
      label: Inflation
      drives: inflation
      mean: 2.5%
      deviation: 2%
      correlations:
        {crediting: 0.61, equity: 0.25, non_core: 0.09, core: 0.22, alternatives: 0.21, university: 0.2, college: -0.01}
    crediting:
      label: Crediting rate
      drives: crediting_rate
      mean: 3.27%
      deviation: 2%
      correlations: {equity: 0.2, non_core: 0.2, core: 0.54, alternatives: 0.01, university: 0.03, college: -0.2}
    equity:
      label: Global equity
      drives: investment_return
      weight: 32.5%
      mean: 8.25%
      deviation: 18.6%
      correlations: {non_core: 0.59, core: 0.1, alternatives: 0.57, university: 0.09, college: -0.09}
    non_core:
      label: Non-core bonds
      drives: investment_return
      weight: 27.5%
      mean: 5.3%
      deviation: 9.15%
      correlations: {core: 0.57, alternatives: 0.35, university: 0.35, college: -0.01}
    core:
      label: Core bonds
      drives: investment_return
      weight: 25%
      mean: 3.36%
      deviation: 3.9%
      correlations: {alternatives: -0.21, university: 0.29, college: 0.26}
    alternatives:
      label: Alternatives
      drives: investment_return
      weight: 15%
      mean: 7.97%
      deviation: 18.5%
      correlations: {university: -0.18, college: -0.29}
    university:
      label: University tuition
      drives: tuition_growth
      index: university
      mean: 6.57%
      deviation: 4.3%
      correlations: {college: 0.6}
    college:
      label: College tuition
      drives: tuition_growth
      index: college
      mean: 6.09%
      deviation: 6.65%

history:
  2017:
    surplus: 786,800,000
    market_value: 2,640,392,985
prior:
  assumptions:
    investment_return: 6.25%
    tuition_growth:
      university: {2019: 5%, ultimate: 6.5%}
      college: {2019: 5%, ultimate: 6.5%}
  tuition:
    university: 12,494
    college: 5,439
  parallel_surplus: 784,600,000 # as published; it only tells the change of model from the gain
  reported_gains:
    Account balances: 2,400,000
    New contracts: 9,300,000
    Fee revenue: 26,800,000
    Crediting rate and volatility: -1,200,000

estimated_inputs:
  - label: This year’s surplus on last year’s model
    value: $784.6 million
    basis: >-
      The published figure. Our difference from it is shown as a change of model, apart from the
      year’s gain or loss. It has no part in our assets or liability.
  - label: Account balance today behind a year of university benefits
    value: $10,300 if paid in 2019, $17,800 if paid in 2029, $18,600 if paid in 2039
    basis: >-
      A curve of three numbers, fitted to the published base-case benefits. The balance behind a community
      college year is scaled by the ratio of the two tuitions.
  - label: Four of the year’s gains
    value: As published
    basis: >-
      Supplied, and not computed: those from account balances, new contracts, fee revenue, and the
      crediting rate and volatility.

quoted: # of the published report, for the prose alone
  surplus: "$784.6 million"
  fees: "$44.6 million"
  costs: "$25.1 million"
  costs_provided: "$7.3 million"
  fee_gain: "$26.8 million"
  contracts_sold: "3,748"
  first_quarter_rate: "1.51%"
  old_crediting_rate: "2.25%"
  years_next: "20,664"
  years_after: "16,369"
