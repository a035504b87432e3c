"""The benefit projection: what the contracts are expected to claim, by payment date.

`project` groups a census into `cohorts`, each with the `courses` that it may take. `purchasers`
covers the time before entrance and `students` the time after it. A `schedule` may supply what
another system has projected. The result is `expected`, to which no rate has yet been applied.
"""
