-- Requests are served in the order in which they came, and may come again.
sig Request { var behind: set Request }
var sig Waiting in Request {}

pred arrive[r: Request] {
  r not in Waiting
  Waiting' = Waiting + r
  behind' = behind + r -> Waiting
}
pred serve[r: Request] {
  r in Waiting
  no r.behind -- guard
  Waiting' = Waiting - r
  behind' = behind - r -> Request - Request -> r
}
pred idle { Waiting' = Waiting and behind' = behind }

fact {
  no Waiting and no behind
  always (idle or some r: Request | arrive[r] or serve[r])
  always (some Waiting implies eventually some r: Request | serve[r]) -- guard
}

check NobodyStarves { always all r: Waiting | eventually r not in Waiting } expect 0
check QueueEmpties { always eventually no Waiting } for 2 expect 1
