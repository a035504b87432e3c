# yaml-language-server: $schema=../plan.schema.json
# A synthetic plan. scripts/sample simulates its contracts and writes each year's figures.
format: 1
name: Sample Prepaid Tuition Plan
short_name: the Sample Plan
addressee: [Board of Trustees, Sample Prepaid Tuition Plan]

unit: {name: units, per_year: 100, sold_singly: false} # sold only as contracts of whole years
tuition_indexes:
  university: Universities
  college: Community colleges
payouts:
  university: {label: University, index: university}
  college: {label: Community college, index: college}
contract_types:
  university_1: {group: University, label: 1 year, years: {university: 1}}
  university_2: {group: University, label: 2 years, years: {university: 2}}
  university_4: {group: University, label: 4 years, years: {university: 4}}
  college_2: {group: College, label: 2 years, years: {college: 2}}
  combined: {group: Combined, label: 2 + 2 years, years: {college: 2, university: 2}}
payment_plans:
  lump_sum: {label: Lump sum}
  monthly_5: {label: "Monthly, 5 years", payments: 60}
  extended: {label: "Monthly, to entrance", payments: to_entrance}

terms:
  refund: account_balance

provisions:
  Contracts: >-
    One, two or four years at a university; two years at a community college; or two years of each.
    A year is 100 units.
  Paying for a contract: In one sum, monthly over five years, or monthly up to college entrance.
  Tuition: The plan pays tuition and mandatory fees each term, for up to 50 units.
  Refunds: A purchaser who cancels gets back the account balance, which is the unused part of what was paid in, with interest.
