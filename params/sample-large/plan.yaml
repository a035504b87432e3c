# yaml-language-server: $schema=../plan.schema.json
# A synthetic plan. scripts/sample_large.py writes its census.
format: 1
name: Sample Large Prepaid College Program
short_name: the Large Program
addressee: [Prepaid College Oversight Committee, Sample Large Prepaid College Program]
guarantor: the State
guarantee: The State must appropriate whatever the fund lacks to meet its contracts.

unit: {name: credit hours, per_year: 30}
tuition_indexes:
  university: University tuition
  college: College tuition
  fees: Campus fees
  housing: Dormitory rates
payouts:
  university: {label: University, index: university, growth_cap: 5%}
  college: {label: College, index: college}
  campus_fee: {label: Campus fee, index: fees, growth_cap: 4%}
  dormitory: {label: Dormitory, index: housing, growth_cap: 6%}
contract_types:
  university_4: {group: University, label: 4 years, years: {university: 4}, also_pays: [campus_fee]}
  university_1: {group: University, label: 1 year, years: {university: 1}, also_pays: [campus_fee]}
  first_4:
    group: First generation
    label: 4 years
    years: {university: 4}
    terms: {expires_after_years: null, cancellation: tuition}
  combined:
    group: Combined
    label: 2 + 2 years
    years: {college: 2, university: 2}
    also_pays: [campus_fee]
  college_2: {group: College, label: 2 years, years: {college: 2}, also_pays: [campus_fee]}
  dormitory_1: {group: Dormitory, label: 1 year, years: {dormitory: 1}}
  dormitory_2: {group: Dormitory, label: 2 years, years: {dormitory: 2}}
payment_plans:
  lump_sum: {label: Lump sum}
  monthly: {label: "Monthly, to entrance", payments: to_entrance}

terms:
  refund: paid_in
  cancellation: paid_in
  expires_after_years: 10

provisions:
  Contracts: >-
    One or four years at a university, two years at a college, or two years of each. A year is 30
    credit hours. One or two years in a dormitory are sold apart.
  Fees: A tuition contract also pays the campus fee, unless it is of the first generation.
  Limits on increases: >-
    What the program pays for university tuition, the campus fee or a dormitory may rise only so
    much in a year. Schools must accept that as payment in full, and so they bear any shortfall.
  First generation: These contracts are no longer sold. They never expire, and are worth more if canceled.
