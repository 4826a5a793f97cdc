-- Customers compete for one counter. A turn that comes up again and again must be taken: weak fairness is not enough.
sig Customer {}
var sig Waiting, Served in Customer {}

pred mayStart[c: Customer] { c in Waiting and no Served }
pred arrive[c: Customer] { c not in Waiting + Served and Waiting' = Waiting + c and Served' = Served }
pred start[c: Customer] { mayStart[c] and Waiting' = Waiting - c and Served' = c }
pred finish { no Served' and Waiting' = Waiting }

fact {
  no Waiting + Served
  always (finish or Waiting' = Waiting and Served' = Served or some c: Customer | arrive[c] or start[c])
  always eventually finish -- guard
}

pred strong { all c: Customer | (always eventually mayStart[c]) implies always eventually start[c] }
pred weak { all c: Customer | (eventually always mayStart[c]) implies always eventually start[c] }
pred served { always all c: Waiting | c in Waiting until c in Served }

check Strong { strong implies served } expect 0
check Weak { weak implies served } for 2 expect 1
