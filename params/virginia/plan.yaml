# yaml-language-server: $schema=../plan.schema.json
format: 1
name: Virginia Prepaid529
short_name: Prepaid529
addressee: [Board of the Virginia College Savings Plan, "North Chesterfield, Virginia"]
guarantor: the Commonwealth of Virginia
guarantee: >-
  Since 1998, Virginia law has required the Governor’s budget to provide for any current
  obligations that the plan cannot meet, and the General Assembly has so far enacted that provision.
soundness_law: the Code of Virginia

unit: {name: semesters, per_year: 2}
tuition_indexes:
  university: Universities
  college: Community colleges
payouts:
  university: {label: University, index: university}
  college: {label: Community college, index: college}
contract_types:
  university_0_5: {group: University, label: "½ year", years: {university: 0.5}}
  university_1: {group: University, label: "1 year", years: {university: 1}}
  university_1_5: {group: University, label: "1½ years", years: {university: 1.5}}
  university_2: {group: University, label: "2 years", years: {university: 2}}
  university_2_5: {group: University, label: "2½ years", years: {university: 2.5}}
  university_3: {group: University, label: "3 years", years: {university: 3}}
  university_3_5: {group: University, label: "3½ years", years: {university: 3.5}}
  university_4: {group: University, label: "4 years", years: {university: 4}}
  university_4_5: {group: University, label: "4½ years", years: {university: 4.5}}
  university_5: {group: University, label: "5 years", years: {university: 5}}
  college_0_5: {group: College, label: "½ year", years: {college: 0.5}}
  college_1: {group: College, label: "1 year", years: {college: 1}}
  college_1_5: {group: College, label: "1½ years", years: {college: 1.5}}
  college_2: {group: College, label: "2 years", years: {college: 2}}
  college_2_5: {group: College, label: "2½ years", years: {college: 2.5}}
  college_3: {group: College, label: "3 years", years: {college: 3}}
  college_3_5: {group: College, label: "3½ years", years: {college: 3.5}}
  college_4: {group: College, label: "4 years", years: {college: 4}}
  college_4_5: {group: College, label: "4½ years", years: {college: 4.5}}
  college_5: {group: College, label: "5 years", years: {college: 5}}
  college_5_5: {group: College, label: "5½ years", years: {college: 5.5}}
  college_10: {group: College, label: "10 years", years: {college: 10}}

provisions:
  The program: >-
    The General Assembly created the fund in 1994. Prepaid529 is one of the three Section 529
    options of the Virginia College Savings Plan. Its money and earnings stay in the fund from one
    budget to the next.
  Contracts: Semesters at a university (Tier I), at a community college (Tier II), or at both.
  Virginia public schools: The plan pays in-state undergraduate tuition and mandatory fees for a normal full-time load.
  Virginia private schools: >-
    The plan pays what was paid in, grown at the fund’s actual return, up to the highest tuition
    and fees at a Virginia public school.
  Out-of-state schools: >-
    The plan pays what was paid in, grown at the crediting rate, up to the average tuition and fees
    at Virginia public schools.
  Rollovers: >-
    Any holder may instead move what was paid in, grown at the crediting rate, to a savings
    account. This sets a floor under every contract’s value.
  Crediting rate: The plan calls it the reasonable rate. It follows an index of institutional money market funds each quarter.
  Investment policy: >-
    The Board adopted the target mix of investments in June 2009 and left it unchanged on review in
    June 2016. In March 2018 it merged core and non-core bonds into one class.
  If funds fall short: >-
    The Code of Virginia requires a yearly audit. If the plan is found not to be actuarially sound,
    the Board may change the terms of later contracts, arrange refunds or take other action.
