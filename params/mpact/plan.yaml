# yaml-language-server: $schema=../plan.schema.json
format: 1
name: Mississippi Prepaid Affordable College Tuition Program
short_name: MPACT
addressee: [Board of Directors, Mississippi Prepaid Affordable College Tuition Program, "Jackson, Mississippi"]
guarantor: the State of Mississippi
guarantee: The contracts carry the full faith and credit of the State of Mississippi.

unit: {name: credit hours, per_year: 32}
tuition_indexes:
  university: Universities
  college: Community colleges
payouts:
  university: {label: University, index: university}
  college: {label: Community college, index: college}
contract_types:
  university_1: {group: University, label: 1 year, years: {university: 1}}
  university_2: {group: University, label: 2 years, years: {university: 2}}
  university_3: {group: University, label: 3 years, years: {university: 3}}
  university_4: {group: University, label: 4 years, years: {university: 4}}
  university_5: {group: University, label: 5 years, years: {university: 5}}
  college_1: {group: College, label: 1 year, years: {college: 1}}
  college_2: {group: College, label: 2 years, years: {college: 2}}
  combined_1_1: {group: College + university, label: 1 + 1, years: {college: 1, university: 1}}
  combined_1_3: {group: College + university, label: 1 + 3, years: {college: 1, university: 3}}
  combined_1_4: {group: College + university, label: 1 + 4, years: {college: 1, university: 4}}
  combined_2_2: {group: College + university, label: 2 + 2, years: {college: 2, university: 2}}
  combined_2_3: {group: College + university, label: 2 + 3, years: {college: 2, university: 3}}
payment_plans:
  lump_sum: {label: Lump sum}
  monthly_5: {label: "Monthly, 5 years", payments: 60}

provisions:
  Eligibility: A contract may be bought for a child of any age from birth through the last year of high school.
  Contracts: >-
    One to five years of tuition at a university, one or two at a community college, or a
    combination of up to five years that begins at a community college.
  Paying for a contract: In one sum or by installments.
  Tuition: >-
    At a Mississippi public school, the program pays tuition and required fees. At a private or
    out-of-state school, the benefit is based on the weighted average tuition of the public ones.
  Time allowed: A contract may be used for up to ten years after the expected date of college entrance.

# These contracts became the Legacy Plan when the Board adopted its funding policy.
funding_policy:
  adopted: 2014
  target: 100%
  appropriation: {share: 10%, urgent_share: 20%, urgent_within_years: 5}
  return_state_money_above: 115%
