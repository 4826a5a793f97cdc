open util/ordering[Day] as days
sig Day { load: Int, owner: lone Person }
sig Person { load: set Day, spare: set Day } { spare = Day - load  no @load.load & this - Person }
fun Person.busy: set Day { this.load }
fun busy[d: Day]: set Person { load.d }
fun heads[r: univ -> univ]: set r.univ { r.univ }

check byLeftOperand { all d: Day, p: Person | d.load in Int and p.load in Day }
check byRightOperand { load.Day in Person and load.Int = Day }
check byArgument { all p: Person, d: Day | d in p.busy iff p in d.busy }
check byComparison { all p: Person, d: Day | p -> d in load iff d in p.load }
check throughClosure { all d: Day | d.^next = nexts[d] and 1.^next = nexts[1] }
check throughTranspose { all d: Day | d.~load = busy[d] }
check resultTypeFollowsArguments { heads[owner].load in Int }
check signatureFactExpandsFields { all p: Person | p.spare = Day - p.load }
check variablesHideAll { all load: Day | one load }
run orderFromItsSet { pred/totalOrder[Day, first, next] }
