var abstract sig Ticket {}
var sig Open, Closed extends Ticket {}
sig Desk { var serves: set Ticket, var busy: lone Desk } { some busy => no serves }
var sig Fixed extends Desk {}
var one sig Current in Desk {}
pred grows[s: set Ticket] { s in s' and s != s' }

check fieldFollowsVarSignature { always Desk.serves in Ticket } for 2 but 3 steps
check signatureFactHoldsAlways { always no busy.Desk & serves.Ticket } for 2 but 3 steps
check childOfStaticParentIsStatic { always Fixed' = Fixed } for 2 but 3 steps
run atomChangesSibling { some t: Open | eventually t in Closed } for 2 but 3 steps expect 0
run singletonMoves { Current' != Current } for 2 but 3 steps
run argumentIsSubstituted { grows[Open] } for 2 but 3 steps
check variableIsRigid { all t: Ticket | t' = t } for 2 but 3 steps
run atomLeavesUniv { some t: Ticket | after (t not in univ and no t.*busy) } for 2 but 3 steps
run scopeCountsTheWholeTrace { some Open and some Open' and no Open & Open' } for 2 but 1 Ticket, 3 steps expect 0
run tooFewSteps { no Open ; no Open ; always some Open } for 2 but 2 steps expect 0
run enoughSteps { no Open ; no Open ; always some Open } for 2 but 3 steps
run beforeTheStart { before no none } for 2 but 3 steps expect 0
