# yaml-language-server: $schema=../plan.schema.json
format: 1
name: Mississippi’s MPACT Horizon Plan
short_name: the Horizon Plan
addressee: [Board of Trustees, Mississippi Prepaid Affordable College Tuition Program, "Jackson, Mississippi"]
guarantor: the State of Mississippi
guarantee: >-
  The contracts carry the full faith and credit of the State of Mississippi under section
  37-155-125 of the Mississippi Code.

unit: {name: credit hours, per_year: 31}
tuition_indexes:
  university: Universities
  college: Community colleges
payouts:
  university: {label: University, index: university}
  college: {label: Community college, index: college}
contract_types:
  university_4: {group: University, label: 4 years, years: {university: 4}}
  university_2: {group: University, label: 2 years, years: {university: 2}}
  university_1: {group: University, label: 1 year, years: {university: 1}}
  college_2: {group: College, label: 2 years, years: {college: 2}}
  college_1: {group: College, label: 1 year, years: {college: 1}}
  combined_2_2: {group: Combined, label: 2 + 2 years, years: {college: 2, university: 2}}
payment_plans:
  lump_sum: {label: Lump sum}
  monthly_5: {label: "Monthly, 5 years", payments: 60}
  monthly_8: {label: "Monthly, 8 years", payments: 96}
  monthly_10: {label: "Monthly, 10 years", payments: 120}
  monthly_12: {label: "Monthly, 12 years", payments: 144}
  extended: {label: "Monthly, extended", payments: to_entrance}
  annual_3: {label: "Annual, 3 years", payments: 3, per_year: 1}
  annual_5: {label: "Annual, 5 years", payments: 5, per_year: 1}

terms:
  refund: account_balance
  part_terms_carry_over: true

provisions:
  Two tiers: >-
    The Horizon Plan holds the contracts sold since October 1, 2014. Those sold through 2012 form the
    closed Legacy Plan, which is valued separately. The two share one investment pool, and
    Horizon’s prices carry no charge for Legacy’s shortfall.
  Eligibility: A contract may be bought during an enrollment period for a child aged 18 or younger.
  Contracts: >-
    One, two or four years at a university; one or two years at a community college; or two years
    of each. A contract year is 31 credit hours.
  Paying for a contract: >-
    In one sum; monthly over five, eight, ten or twelve years; monthly up to the year of college
    entrance; or annually over three or five years. Monthly plans allow a down payment of up to $5,000.
  Tuition: >-
    At a Mississippi public university or community college, the plan pays tuition and mandatory
    fees. At a private or out-of-state school it pays up to what the same contract would have paid
    in the state.
  Refunds: A purchaser who withdraws gets back what was paid in, with interest at savings-account rates.
  Funding policy: >-
    Prices are to cover each new contract’s expected cost and a reserve against bad experience. The
    Board looks at the policy each year, and reviews it formally every two years until 2020 and
    every five after that. For the Legacy Plan the policy sets a target of 100%, a yearly request to
    the legislature for 10% of any shortfall (20% if depletion is under five years away), and the
    return of state money once that plan is more than 115% funded.

funding_policy:
  adopted: 2014
  target: 115%
  risk_premiums:
    - {margin: -5%, premium: {university: 10%, college: 7%}}
    - {margin: -2%, premium: {university: 5%, college: 2%}}
    - {margin: 0%, premium: {university: 3%, college: 0%}}
    - margin: 2%
      premium: {university: 1%, college: 0%}
      action: The implicit premium for community colleges is reviewed and may be lowered.
    - margin: 5%
      premium: {university: 0%, college: 0%}
      action: The implicit premium for community colleges is reviewed and may be lowered.
    - margin: 10%
      premium: {university: 0%, college: 0%}
      action: The implicit premiums for both kinds of school are reviewed and may be lowered.
