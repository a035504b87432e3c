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
    - risk
    - year_notes
    - sensitivity
    - projections
    - program
    - contracts
    - tuition
    - assumptions
    - scenario_projections
    - replication
    - glossary
illustrates: >-
  the actuarial valuation of MPACT as of June 30, 2010, by Bryan, Pendleton, Swats & McAllister, LLC

data: # census.csv and contract_payments.csv are written by scripts/estimates/mpact_2010.py
  census: census.csv
  contract_payments: contract_payments.csv
  tuition_history: tuition_history.csv
  tuition_history_note: Tuition for 1990–91 is worked back from the next year’s printed increase.
  supplied_by: the program’s staff and its records administrator
  adjustments:
    - Four cells in our copy of the published table of contracts were corrected so that its rows and columns add up.

tuition: # for 2010-11
  university: {schools: universities.csv}
  college: {schools: colleges.csv, enrollment_years: 2}

assets:
  market_value: 211,641,934
  reported_return: 11.5%

assumptions:
  investment_return: 7.8%
  tuition_growth: {university: 6.5%, college: 6%}
  bias_load: {university: 3%}
  expenses:
    tuition_load: 5%
  timing:
    tuition: [0]

sources:
  investment_return:
    set_by: the Board
    rationale: >-
      The fund pays no federal income tax. The published report gives no further basis, and does not
      say whether the rate is net of investment expenses. We take it to be.
  tuition_growth:
    set_by: the Board
    rationale: The published report sets it beside twenty years of history, and cites no experience study.
  bias_load: {set_by: the Board}
  utilization:
    set_by: the Board
    rationale: Students attend full time from the fall after high school, and the Board assumes no cancellation, death or disability.
  expenses: {set_by: the Board, rationale: The load is net of the fees that the program collects.}
  timing: {set_by: this illustration, rationale: "The published report gives no date, and the table of estimated inputs explains ours."}

scenarios:
  tuition_up:
    label: Tuition ¼ point higher
    shift: {tuition_growth: 0.25%}
  tuition_down:
    label: Tuition ¼ point lower
    shift: {tuition_growth: -0.25%}
  return_up:
    label: Return ¼ point higher
    shift: {investment_return: 0.25%}
  return_down:
    label: Return ¼ point lower
    shift: {investment_return: -0.25%}
  bias_up:
    label: Bias load 1 point higher
    description: The bias load, which allows for students who choose costlier universities, is one point higher.
    shift: {bias_load: 1%}
  bias_down:
    label: Bias load 1 point lower
    description: The bias load is one point lower.
    shift: {bias_load: -1%}

history:
  2008:
    contracts: 20,416
    liability: 310,489,969
    pv_contract_payments: 44,778,901
    assets: 217,033,205
    market_value: 217,033,205
  2009:
    contracts: 21,729
    liability: 317,437,303
    pv_contract_payments: 46,653,345
    assets: 183,977,882
    market_value: 183,977,882
prior:
  assumptions: {} # the published report names no change
  break_even_return: 12.87%
  tuition:
    university: 4,947
    college: 1,824

estimated_inputs:
  - label: Share of the years of tuition already due that remain unused
    value: 37.0%
    basis: Fitted to the published liability. These years are drawn after any that are still on schedule.
  - label: Scale applied to the published contract payments
    value: 94.09%
    basis: Fitted to their published present value, which the printed payments exceed.
  - label: Date on which a year’s tuition is paid
    value: July 1
    basis: >-
      Not printed. An audit of the program in 2013 reports that its actuary used this date, and with
      it the printed tuition reconciles to the published liability.

quoted: # of the published report, for the prose alone
  printed_depletion: "2024"
  printed_unpaid: "$145 million"
  loaded_depletion: "2022"
  loaded_unpaid: "$233 million"
  break_even: "12.33%"
