/*
 * How a bank handles critical data, under either circular. A bank under 2008/21 takes care of client identifying
 * data (CID), as the two papers on it describe. One under 2023/1 takes the same care of all critical data, and adds
 * the controls in the lines that mention `current`.
 */
module lifecycle

open critical

abstract sig Circular {}
one sig Circular2008, Circular2023 extends Circular {}

one sig Bank {
  -- @background
  follows: one Circular
}

pred current { Bank.follows = Circular2023 }
pred outdated { Bank.follows = Circular2008 }

-- The data sets that identify clients. Integrity or availability alone can make the others critical.
-- @story {1} identifies clients
sig Cid in DataSet {}

-- Time passes in review periods. A review is of a system's entry in the inventory, a user's rights or a provider.
-- @story {1} is reviewed
-- @removed {1} is due for a review again
var sig Reviewed in System + User + Provider {}

-- @story the review of {1} is overdue
-- @removed the review of {1} is no longer overdue
var sig Overdue in System + User + Provider {}

-- Who has accessed which system.
one sig Activity {
  -- @background
  var accessed: User -> System,
  -- @story the access of {2} to {3} is recorded
  var recorded: User -> System
}

pred catalogueUnchanged { grade' = grade and owner' = owner and Critical' = Critical and Retired' = Retired }
pred systemsUnchanged { environment' = environment and holds' = holds and Inventoried' = Inventoried }
pred usersUnchanged { tasks' = tasks and rights' = rights and Listed' = Listed }
pred reviewsUnchanged { Vetted' = Vetted and Reviewed' = Reviewed and Overdue' = Overdue }
pred incidentsUnchanged { Serious' = Serious and Reported' = Reported }
pred activityUnchanged { accessed' = accessed and recorded' = recorded }
pred nothingHappens { incidentsUnchanged and activityUnchanged }

/* The controls */

-- The data sets that the bank takes care of once they are critical.
fun inScope: set DataSet { current implies DataSet else Cid }

-- The data sets that the bank takes care of now.
fun watched: set DataSet { Critical & inScope }

-- The levels of access that put a user on the list. Circular 2008/21 lists the users of bulk CID.
fun listedLevels: set Level { current implies Bulk + Admin else Bulk }

-- A provider is vetted, and its review is not overdue (margin 82).
pred trusted[p: lone Provider] { p in Vetted - Overdue }

-- A user may have a level of access to a system on which a watched data set lies.
pred cleared[u: User, l: Level, s: System, d: DataSet] {
  -- Margins 76 and 78. Circular 2008/21 speaks of production only.
  Production in s.environment implies d in needed[u, Production]
  current implies d in needed[u, s.environment]
  -- Margins 79 and 80.
  u.location != Switzerland implies some u.safeguard
  l in listedLevels implies some s.oversight
  -- Margins 78 and 82.
  current implies (u not in Overdue and trusted[u.employer])
}

-- A system may hold a watched data set. Whoever can use the system then reaches the data, so each must be cleared.
pred admits[s: System, d: DataSet] {
  -- Margin 79.
  s.country != Switzerland implies some s.measure
  -- Margins 54, 77 and 82.
  current implies (s not in Overdue and s in Monitored and trusted[s.operator])
  all u: usersOf[s], l: u.rights[s] | cleared[u, l, s, d]
}

-- Systems come to hold watched data: they enter the inventory, and their privileged users the list (margins 53, 80).
pred enrol[s: set System] {
  Inventoried' = Inventoried + s
  Listed' = Listed + rights.listedLevels.s
}

/* Data */

-- The bank finds a data set to be critical, grades it and gives it an owner (margins 72, 73).
-- @story declare  {d} critical
-- @covers Critical
pred Declare[d: DataSet, g: Grade, o: Unit] {
  d not in Critical + Retired
  current implies some ProtectionUnit
  d in inScope implies (all s: holds.d | admits[s, d])
  Critical' = Critical + d
  grade' = grade + (d & inScope) -> g
  owner' = owner + (d & inScope) -> o
  enrol[holds.(d & inScope)]
  Retired' = Retired and environment' = environment and holds' = holds and tasks' = tasks and rights' = rights
  reviewsUnchanged and nothingHappens
}

-- A system takes a data set: as new data, as a copy for a test, or in a migration (margin 76).
-- @story copy  {d} to {s}
-- @covers holds
pred Copy[d: DataSet, s: System] {
  d not in Retired
  d in watched implies admits[s, d]
  holds' = holds + s -> d
  enrol[d in watched implies s else none]
  environment' = environment and tasks' = tasks and rights' = rights
  catalogueUnchanged and reviewsUnchanged and nothingHappens
}

-- The life of a data set ends, and with it that of every copy of which the bank takes care (margin 74).
-- @story retire  {d}
-- @covers Retired
pred Retire[d: DataSet] {
  Retired' = Retired + d
  grade' = grade - d -> Grade
  owner' = owner - d -> Unit
  holds' = holds - System -> (d & inScope)
  Critical' = Critical and environment' = environment and Inventoried' = Inventoried
  usersUnchanged and reviewsUnchanged and nothingHappens
}

-- A system is put to another use. Under 2023/1 it leaves the old one, and all rights to it end (margin 51).
-- @story use  {s} for {e}
-- @covers environment
pred Repurpose[s: System, e: Environment] {
  environment' = (current implies environment ++ s -> e else environment + s -> e)
  rights' = rights - User -> (current implies s else s & holds.watched) -> Level
  holds' = holds and Inventoried' = Inventoried and tasks' = tasks and Listed' = Listed
  catalogueUnchanged and reviewsUnchanged and nothingHappens
}

/* Users */

-- A user gets a right (margins 51, 78, 80).
-- @story grant  {u} {l} access to {s}
-- @covers rights
pred Grant[u: User, l: Level, s: System] {
  all d: s.holds & watched | cleared[u, l, s, d]
  current implies s.environment in u.tasks.doneIn
  (current and s in AuthorisationSystem) implies (some u.tasks & GrantsRights and u not in Overdue)
  rights' = rights + u -> s -> l
  Listed' = Listed + ((l in listedLevels and s in holds.watched) implies u else none)
  tasks' = tasks and catalogueUnchanged and systemsUnchanged and reviewsUnchanged and nothingHappens
}

-- A user takes up another task. The rights that followed from the old one end, as far as the bank cares (margin 78).
-- @story move  {u} to {t}
-- @covers tasks
pred Move[u: User, t: Task] {
  tasks' = tasks ++ u -> t
  rights' = rights - u -> (current implies System else holds.watched) -> Level
  Listed' = Listed and catalogueUnchanged and systemsUnchanged and reviewsUnchanged and nothingHappens
}

-- A user works on a system (margin 77).
-- @story access  {s}, by {u}
pred Access[u: User, s: System] {
  s in reach[u]
  Activity.accessed' = Activity.accessed + u -> s
  Activity.recorded' = Activity.recorded + u -> (s & Monitored)
  catalogueUnchanged and systemsUnchanged and usersUnchanged and reviewsUnchanged and incidentsUnchanged
}

/* Providers, reviews and incidents */

pred onlyReviewsChange { catalogueUnchanged and systemsUnchanged and usersUnchanged and nothingHappens }

-- A provider is vetted against the bank's criteria (margin 82).
-- @story vet  {p}
-- @covers Vetted
pred Vet[p: Provider] {
  Vetted' = Vetted + p
  Reviewed' = Reviewed and Overdue' = Overdue and onlyReviewsChange
}

-- A system's entry in the inventory, a user's rights or a provider is reviewed (margins 54, 78, 82).
-- @story review  {x}
-- @covers Reviewed
pred Review[x: System + User + Provider] {
  Reviewed' = Reviewed + x
  Overdue' = Overdue - x
  Vetted' = Vetted and onlyReviewsChange
}

-- A review period ends. Under 2023/1 that takes a sign-off of each critical system and its operator, and suspends
-- the users who, or whose employers, have not been reviewed (margins 54, 78, 82).
-- @story close  the review period
pred ClosePeriod {
  current implies criticalSystems + criticalSystems.operator in Reviewed
  Overdue' = System + User + Provider - Reviewed
  no Reviewed'
  rights' = rights - (current implies User - Reviewed + employer.(Provider - Reviewed) else none) -> System -> Level
  Vetted' = Vetted and tasks' = tasks and Listed' = Listed
  catalogueUnchanged and systemsUnchanged and nothingHappens
}

-- An incident seriously harms critical data. Under 2023/1, recording it tells FINMA (margin 81).
-- @story suffer  {i}, which seriously harms critical data
-- @covers Serious
pred Suffer[i: Incident] {
  Serious' = Serious + i
  Reported' = Reported + (current implies i else none)
  catalogueUnchanged and systemsUnchanged and usersUnchanged and reviewsUnchanged and activityUnchanged
}

/* Behaviour */

-- A bank with any systems, data and staff, before it has declared data critical or granted a right.
pred init {
  all s: System | one s.environment
  no Critical + Retired and no grade + owner and no Inventoried + Listed and no rights
  no Vetted + Reviewed + Overdue and no Serious + Reported and no accessed + recorded
}

-- @story wait
pred stutter { reviewsUnchanged and onlyReviewsChange }

fact behaviour {
  init
  always (
    stutter
    or (some d: DataSet, g: Grade, o: Unit | Declare[d, g, o])
    or (some d: DataSet, s: System | Copy[d, s])
    or (some d: DataSet | Retire[d])
    or (some s: System, e: Environment | Repurpose[s, e])
    or (some u: User, l: Level, s: System | Grant[u, l, s])
    or (some u: User, t: Task | Move[u, t])
    or (some u: User, s: System | Access[u, s])
    or (some p: Provider | Vet[p])
    or (some x: System + User + Provider | Review[x])
    or ClosePeriod
    or (some i: Incident | Suffer[i])
  )
}

/* The requirements that need time */

-- The inventory's entry for a system with critical data is rechecked in every period.
-- @story {s} holds critical data, and the review of its entry in the inventory is overdue.
pred inventoryIsRechecked { all s: criticalSystems | s not in Overdue }

-- Rights to critical data and to an authorisation system are reviewed in every period.
-- @story {u} keeps their rights, although the review of them is overdue.
pred rightsAreReviewed { all u: entitledUsers | u not in Overdue }

-- A provider with access to critical data is checked in every period.
-- @story {p} can see or process critical data, although its review is overdue.
pred providersAreReviewed { all p: criticalProviders | p not in Overdue }

-- Every access to a system with critical data needs a right, and leaves a record.
-- @story {u} has accessed the critical data of {s}, without a right or without a record.
pred accessLeavesARecord {
  all u: User, s: criticalSystems & (Activity.accessed'[u] - Activity.accessed[u]) {
    s in reach[u]
    s in Activity.recorded'[u]
  }
}

-- Each part of the state changes only through the operations made for that.
-- @story Something has changed in an operation that is not about it.
pred changesAreDeliberate {
  all d: Critical' - Critical + (grade' - grade).Grade + (owner' - owner).Unit | Declare[d, d.grade', d.owner']
  all d: Retired' - Retired + (grade - grade').Grade + (owner - owner').Unit + System.(holds - holds') | Retire[d]
  all s: System, d: s.holds' - s.holds | Copy[d, s]
  all s: System | s.environment' != s.environment implies Repurpose[s, s.environment']
  all u: User | u.tasks' != u.tasks implies Move[u, u.tasks']
  all u: User, s: System, l: u.rights'[s] - u.rights[s] | Grant[u, l, s]
  all u: User, s: (u.rights - u.rights').Level | Repurpose[s, s.environment'] or Move[u, u.tasks'] or ClosePeriod
  Inventoried' - Inventoried in criticalSystems' and Listed' - Listed in (usersOf[criticalSystems])'
  all p: Vetted' - Vetted | Vet[p]
  all x: (Reviewed' - Reviewed) + (Overdue - Overdue') | Review[x]
  some (Reviewed - Reviewed') + (Overdue' - Overdue) implies ClosePeriod
  all i: (Serious' - Serious) + (Reported' - Reported) | Suffer[i]
  all u: User, s: Activity.((accessed' - accessed) + (recorded' - recorded))[u] | Access[u, s]
  no (Critical' - Critical) & Retired
  Critical in Critical' and Retired in Retired' and Inventoried in Inventoried' and Listed in Listed'
  Vetted in Vetted' and Serious in Serious' and Reported in Reported'
  accessed in accessed' and recorded in recorded'
}
