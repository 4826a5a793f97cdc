-- A notice goes from the head office down to every branch.
sig Office { reportsTo: lone Office }
one sig Head extends Office {}
var sig Told in Office {}

fact {
  Office in *reportsTo.Head -- guard
  Told = Head -- guard
  always (Told' = Told or some o: reportsTo.Told | Told' = Told + o)
  all o: Office | (eventually always some o.reportsTo & Told) implies eventually o in Told -- guard
}

check EveryOfficeIsTold { eventually always Told = Office } expect 0
check EachIsTold { all o: Office | eventually o in Told } expect 0
