# yaml-language-server: $$schema=../../valuation.schema.json
# One year's data, assets and assumptions. `prepaid check` lists whatever is still to be supplied.
# Write amounts like 1,250,000 (with no commas inside brackets or braces) and rates like 5.5%.
format: 1
report:
  sections: # notebooks, in the order printed
    - letter
    - summary
    - funded_status
    - discussion
    - risk
    - sensitivity
    - projections
    - assets
    - contracts
    - data_review
    - assumptions
    - scenario_projections
    - glossary
  # Both are needed to issue the report. Until then it is marked as a draft.
  date: null # of the letter, as year-month-day
  signatories: [] # such as [{name: Your Name, title: Your title}]

# Your opinion is never assumed: without one, the letter says that none is given.
# opinion:
#   assumptions: reasonable # or reasonable_with_exceptions, or not_assessed
#   exceptions: [] # a sentence on each
# limitations: [] # a sentence on each limit of the model that bears on this plan

data:
  census:
    file: census.csv # or the administrator's own CSV, Excel or Parquet file, saved in this folder
    # columns: {id: Account No, entrance_year: Projected Year} # ours: theirs
    # codes: {status: {A: active, X: cancelled}} # theirs: ours
  # control_totals: # the administrator's own totals for the contracts in force
  #   contracts: 12,345
  #   paid_in: 123,456,789

tuition: # dollars for one year, in the academic year of the next payment
  $tuition

assets:
  market_value: TODO # on the valuation date, without future contract payments
  # From the second year on, gain and loss needs the year's movements to tell its sources apart.
  # opening: 100,000,000 # the market value a year earlier
  # flows:
  #   contract_payments: 9,000,000
  #   investment_income: 6,000,000
  #   tuition: 8,000,000
  #   refunds: 500,000
  #   expenses: 400,000

assumptions:
  investment_return: TODO # one rate, or by fiscal year: {$next_year: 4%, $year_after: 5%, ultimate: 5.5%}
  tuition_growth: # one rate, or by the year in which the academic year ends
    $tuition_growth
  inflation: 2.5% # for expenses
  crediting_rate: 0% # interest on the balances that are refunded
  expenses:
    per_contract: TODO # dollars a year for each open contract
  timing:
    tuition: [2, 6] # months after July 1 of each term's payment: September 1 and January 1
  # Without these, every contract is used in full, beginning in its entrance year.
  # utilization:
  #   start_rates:
  #     - {rates: [80%, 15%, 5%]} # in the entrance year, a year later, and so on
  # cancellation_rates: # by payment plan and years since purchase; the last rate continues
  #   lump_sum: [1%, 0.5%]
  #   monthly_5: [5%, 3%, 1%]
  #   extended: [6%, 4%, 2%]

# sources: # who set an assumption, if not the actuary, and why it is reasonable
#   investment_return: {set_by: the Board, rationale: It follows the adviser's outlook.}

scenarios:
  return_up: {label: Return 1 point higher, shift: {investment_return: 1%}}
  return_down: {label: Return 1 point lower, shift: {investment_return: -1%}}
  tuition_up: {label: Tuition 1 point higher, shift: {tuition_growth: 1%}}
  tuition_down: {label: Tuition 1 point lower, shift: {tuition_growth: -1%}}

# history: # results from before this workspace, to compare with
#   $last_year:
#     liability: 110,000,000
#     pv_contract_payments: 20,000,000
#     assets: 100,000,000
