-- The assertions speak of earlier operations, and of all the states after the next.
sig Agent {}
var sig Mandated, Barred in Agent {}

pred grant[a: Agent] {
  a not in Barred
  Mandated' = Mandated + a and Barred' = Barred
}
pred sign[a: Agent] {
  a in Mandated -- guard
  Mandated' = Mandated - a and Barred' = Barred
}
pred bar[a: Agent] { Mandated' = Mandated - a and Barred' = Barred + a }

fact {
  no Mandated + Barred -- guard
  always some a: Agent | grant[a] or sign[a] or bar[a]
}

check SigningFollowsAGrant { always all a: Agent | sign[a] implies once grant[a] } expect 0
check BarringIsFinal { always all a: Agent | bar[a] implies after always a not in Mandated } expect 0
check BarringIsImmediate { always all a: Agent | bar[a] implies always a not in Mandated } for 1 expect 1
