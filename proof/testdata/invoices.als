-- An invoice may be sent back for rework, but only once.
sig Invoice {}
var sig Submitted, Reworked, Settled in Invoice {}

pred submit[i: Invoice] {
  i not in Submitted + Settled
  Submitted' = Submitted + i and Reworked' = Reworked and Settled' = Settled
}
pred sendBack[i: Invoice] {
  i in Submitted
  i not in Reworked -- guard
  Submitted' = Submitted - i and Reworked' = Reworked + i and Settled' = Settled
}
pred settle[i: Invoice] {
  i in Submitted
  Submitted' = Submitted - i and Reworked' = Reworked and Settled' = Settled + i
}
pred idle { Submitted' = Submitted and Reworked' = Reworked and Settled' = Settled }
pred handle[i: Invoice] { submit[i] or sendBack[i] or settle[i] }

fact {
  no Submitted + Reworked + Settled
  always (idle or some i: Invoice | handle[i])
  all i: Invoice | always eventually (i in Settled or handle[i]) -- guard
}

check AllAreSettled { eventually Settled = Invoice } expect 0
check ReworkIsResubmitted { always all i: Reworked | eventually i in Submitted + Settled } expect 0
check AllAreReworked { eventually Reworked = Invoice } for 1 expect 1
