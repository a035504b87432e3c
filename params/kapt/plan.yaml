# yaml-language-server: $schema=../plan.schema.json
format: 1
name: Kentucky’s Affordable Prepaid Tuition
short_name: KAPT
addressee: [Board of Directors, Kentucky’s Affordable Prepaid Tuition, "Frankfort, Kentucky"]
open: false
guarantor: the Commonwealth of Kentucky
guarantee: >-
  The contracts carry the full faith and credit of the Commonwealth of Kentucky. Once the fund is
  exhausted they become a General Obligation of the Commonwealth, and KRS 164A.708 directs the
  General Assembly to appropriate the money when a liability is expected to fall due.

unit: {name: hours, per_year: 32}
tuition_indexes:
  university: University of Kentucky
  college: Community and technical colleges
payouts:
  value: {label: Value Plan, index: college}
  standard: {label: Standard Plan, index: university}
  premium: {label: Premium Plan, index: university}
contract_types:
  value_1: {group: Value Plan, label: 1 year, years: {value: 1}}
  value_2: {group: Value Plan, label: 2 years, years: {value: 2}}
  standard_1: {group: Standard Plan, label: 1 year, years: {standard: 1}}
  standard_2: {group: Standard Plan, label: 2 years, years: {standard: 2}}
  standard_3: {group: Standard Plan, label: 3 years, years: {standard: 3}}
  standard_4: {group: Standard Plan, label: 4 years, years: {standard: 4}}
  standard_5: {group: Standard Plan, label: 5 years, years: {standard: 5}}
  premium_1: {group: Premium Plan, label: 1 year, years: {premium: 1}}
  premium_2: {group: Premium Plan, label: 2 years, years: {premium: 2}}
  premium_3: {group: Premium Plan, label: 3 years, years: {premium: 3}}
  premium_4: {group: Premium Plan, label: 4 years, years: {premium: 4}}
  premium_5: {group: Premium Plan, label: 5 years, years: {premium: 5}}
payment_plans:
  lump_sum: {label: Lump sum}
  monthly_3: {label: "Monthly, 3 years", payments: 36}
  monthly_5: {label: "Monthly, 5 years", payments: 60}
  monthly_7: {label: "Monthly, 7 years", payments: 84}
  extended: {label: "Monthly, extended", payments: to_entrance}
  custom: {label: "Monthly, custom", payments: to_entrance}

terms:
  refund: tuition_value
  value_frozen_after_years: 8
  closes: 2030

provisions:
  Sales: The last contracts were sold on December 13, 2004. The Board decides each year whether to resume sales.
  Value Plan: >-
    Covers full-time, in-state tuition and mandatory fees in the Kentucky Community and Technical
    College System.
  Standard Plan: >-
    Covers full-time, in-state tuition and mandatory fees at the most expensive of Kentucky’s eight public
    universities, now the University of Kentucky. At a school that charges less, the difference may
    go toward other qualified expenses, such as books, room and board.
  Premium Plan: >-
    Meant for private colleges. It guarantees no school’s tuition; its value rises in step with
    tuition at the University of Kentucky.
  Paying for a contract: >-
    In one sum; monthly over three, five or seven years; monthly up to the year of college
    entrance; or on a monthly schedule agreed with the program.
  Closing an account before entrance: >-
    Before July 1 of the projected college entrance year, the purchaser gets back what was paid
    in, less administrative and cancellation fees.
  Closing an account after entrance: >-
    The purchaser receives the payout value of the unused hours, less fees. That value follows
    tuition for eight years after the projected entrance year and is then frozen. Narrower limits
    applied to refunds made before June 30, 2019.
  End of the program: >-
    Benefits must be used by June 30, 2030. What remains is then refunded or rolled into a 529
    savings account.
  Change of beneficiary: A contract may pass to an eligible member of the beneficiary’s family. The valuation assumes that none does.
