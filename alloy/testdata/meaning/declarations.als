sig Room {}
sig Guest { rooms: set Room, main: lone rooms, others = rooms - main, key: disj lone Room }
one sig Desk { log: Guest -> Room -> lone Guest, queue: seq Guest, guests = Guest }
one sig Boss in Guest { suite: Room }
sig Booked = Guest + Room {}
pred two[disj a, b: Guest] { a = b }
fun anyRoom: Room { Room }

check dependentBound { all g: Guest | g.main in g.rooms }
check definedField { others = rooms - main and Desk.guests = Guest }
check disjointValues { all r: Room | lone key.r }
check nestedArrow { all g: Guest, r: Room | lone Desk.log[g][r] }
check fieldOfSubsetSingleton { one suite and suite.Room = Boss }
check equalSubset { Booked = Guest + Room }
run sequenceGap { some Desk.queue[1] and no Desk.queue[0] } expect 0
run two expect 0
run callIgnoresDeclarations { two[Boss, Boss] and #anyRoom = 2 }
run anyRoom for 3 but exactly 2 Room expect 0
check oneCountsPairs { (one g: Guest, r: Room | r in g.rooms) iff one rooms }
run setWitness { some s: set Room | #s = 2 and s != Room }
run relationWitness { #Room = 3 and some p: Room one -> one Room | no p & iden and p = ~p } expect 0
check loneOverSets { lone s: set Guest | s = Boss }
check univIsWhatExists { univ = Room + Guest + Desk + Int and iden = { a, b: univ | a = b } }
check starKeepsItsStart { all g: Guest | g.*key = g + g.key and (*key).g = g }
run strings { #String = 2 and "a" != "b" }
