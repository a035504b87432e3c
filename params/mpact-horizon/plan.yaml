# yaml-language-server: $schema=../plan.schema.json
format: 1
name: Mississippi’s MPACT Horizon Plan
short_name: the Horizon Plan
addressee: [Board of Trustees, Mississippi Prepaid Affordable College Tuition Program, "Jackson, Mississippi"]
guarantor: the State of Mississippi
guarantee: >-
  The contracts carry the full faith and credit of the State of Mississippi under section
  37-155-125 of the Mississippi Code.
soundness_law: section 37-155-9(6) of the Mississippi Code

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
  Soundness: >-
    The law has the Board evaluate the fund’s actuarial soundness each year, and does not define the
    term. The plan’s actuary counts it as sound if assets cover the liability now, or are expected to
    cover it later with the revenue that the funding policy will bring.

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
  provisions:
    Purpose: >-
      The policy is meant to keep enough in the trust to pay benefits on time, to guide the reserve
      for risk in new prices, and to tell the Board when to ask the State for money for the Legacy Plan.
    Background: >-
      The Board stopped sales in 2012 while its pricing and valuation methods were reviewed, and
      resumed them on new terms for 2014–15. Earlier contracts form the Legacy Plan and later ones
      the Horizon Plan.
    Goals: >-
      Each Horizon price is to cover every benefit that the contract promises, with a reserve against
      bad experience. No Horizon purchaser is to pay toward the Legacy Plan’s deficit.
    Targets: The Horizon Plan aims to be 115% funded, and the Legacy Plan 100%.
    Horizon below its target: >-
      New university and community college contracts carry explicit risk premiums of 3% and 0% when
      the plan is less than two points short, 5% and 2% from two to five points short, and 10% and 7%
      at five points or more.
    Horizon above its target: >-
      The premiums stay at 3% and 0% until the plan is two points over. The university premium then
      falls to 1%, and at five points to nothing. From two points over, the Board reviews the
      implicit premium for community colleges and may lower it; from ten, it does so for
      universities too.
    Legacy below its target: >-
      The Board asks the legislature each year for 10% of the deficit, or for 20% if the fund is
      projected to run out in less than five years.
    Legacy above its target: >-
      Once that plan is more than 115% funded, past state contributions go back to the General Fund,
      up to the amount that was contributed and so long as the plan stays 115% funded.
    Backing: Both plans carry the State’s full faith and credit, and a shortfall in either is the legislature’s to address.
    Measurement: >-
      Each year’s valuation divides smoothed assets, with the present value of installments on
      contracts already sold, by the present value of benefits and expenses, on the Board’s
      assumptions. Returns above or below the assumed one are recognized over three years, and
      smoothed assets stay between 80% and 120% of market value.
    Review: >-
      The Board looks at the policy each year, and reviews it formally every two years until 2020 and
      every five after that.
