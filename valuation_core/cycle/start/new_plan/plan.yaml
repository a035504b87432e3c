# yaml-language-server: $schema=../plan.schema.json
# The contract terms, which rarely change. Replace each TODO, and change whatever else differs
# for your plan. The params reference in the manual describes every key.
format: 1
name: TODO # in full, for the cover
short_name: the Plan # as it reads in a sentence
addressee: [Board of Trustees] # the lines that address the letter
fiscal_year_end: June 30 # the valuation date in each year
open: true # false if contracts are no longer sold
# guarantor: the State # who must pay if the fund cannot
# governing_body: the Committee # who acts on the report, if the addressee does not say
# soundness_law: section 12-3 of the State Code # if the law asks for a finding of soundness
# firm:
#   name: Your firm
#   address: [Street, "City, State"]
#   logo: logo.png # in this folder

# What the census counts. Others: {name: semesters, per_year: 2},
# {name: credit hours, per_year: 32}, {name: units, per_year: 100}.
unit: {name: years, per_year: 1}

# Each series of tuition increases, with its label.
tuition_indexes:
  university: Public universities

# What a year of a contract buys, and the series that its value follows.
payouts:
  university: {label: University, index: university}

# The census's `type` column holds these codes. A combination lists its years in the order of
# use, as in `years: {college: 2, university: 2}`.
contract_types:
  university_1: {label: 1 year, years: {university: 1}}
  university_2: {label: 2 years, years: {university: 2}}
  university_4: {label: 4 years, years: {university: 4}}

# The census's `payment_plan` column holds these codes.
payment_plans:
  lump_sum: {label: Lump sum}
  monthly_5: {label: "Monthly, 5 years", payments: 60}
  extended: {label: "Monthly, to entrance", payments: to_entrance}

terms:
  refund: account_balance # what unused benefits pay; or tuition_value, or nothing
  # value_frozen_after_years: 8 # value stops growing this long after entrance
  # closes: 2050 # the fiscal year in which whatever remains is refunded

# The program description: a heading and a paragraph for each provision. Once it is written, add
# `program` to the sections in valuation.yaml.
# provisions:
#   Tuition: The plan pays tuition and mandatory fees at any public university in the state.
