/*
 * FINMA Circular 2023/1, which replaced Circular 2008/21 on 1 January 2024: what a bank that met only the old circular
 * can still get wrong, and a design that meets the new one. The state is in critical.als, the requirements are in
 * margins.als, and the operations in lifecycle.als.
 *
 * The margin numbers come from a third party's transcription, which has not been compared with FINMA's text.
 */
module circular2023

open critical
open margins
open lifecycle

/* A bank under Circular 2008/21 */

-- Under either circular the bank takes care of its CID, so the flaws below are no breach of the old one
-- (FINMA 2008/21 13*, 15*, 20*, 22*, 34*, 40*).
-- @story The bank does not take care of {d}, which is CID.
check OldCircularIsMet {
  always all d: Critical & Cid {
    d in Retired implies no holds.d else (some d.grade and some d.owner)
    holds.d in Inventoried
    all s: holds.d - country.Switzerland | some s.measure
    all u: usersOf[holds.d] - location.Switzerland | some u.safeguard
    all u: usersOf[holds.d & environment.Production] | d in needed[u, Production]
    all s: holds.d, u: rights.Bulk.s | u in Listed and some s.oversight
  }
} for 2 expect 0

-- The stories below start with systems in production, and not with the end of a review period.
pred oldBank { outdated and System.environment in Production and no Overdue' }

-- All the bank's data is CID, so that a flaw under this premise is not one of data that the old circular left out.
pred oldCidBank { oldBank and DataSet in Cid }

-- The bank has test systems and ordinary rights. It first declares its CID, and copies that no sooner than in step 3.
pred oldTestBank {
  outdated and DataSet in Cid and System.environment in Test
  some Critical' and no holds + holds' + holds''
  always User.rights[System] in Standard
}

-- Flaw: nothing keeps tests off a production system (FINMA 2023/1 margin 51).
check EnvironmentsAreSeparate_2008 { oldBank implies (always environmentsAreSeparate) } for 2 expect 1

-- Flaw: the inventory lists CID, and not the data that is critical for other reasons (FINMA 2023/1 margin 53).
check InventoryListsCriticalData_2008 { oldBank implies (always inventoryListsCriticalData) } for 2 expect 1

-- Flaw: an inventory that is kept up to date need never be rechecked (FINMA 2023/1 margin 54).
check InventoryIsRechecked_2008 { oldCidBank implies (always inventoryIsRechecked) } for 2 expect 1

-- Flaw: each data set has its owner, and no unit watches over them all (FINMA 2023/1 margin 72).
check ProtectionUnitIsNamed_2008 { oldCidBank implies (always protectionUnitIsNamed) } for 2 expect 1

-- Flaw: only CID is classified and owned (FINMA 2023/1 margin 73).
check CriticalDataIsGradedAndOwned_2008 { oldBank implies (always criticalDataIsGradedAndOwned) } for 2 expect 1

-- Flaw: only the copies of CID are disposed of (FINMA 2023/1 margin 74).
check NoCopyOutlivesItsData_2008 { oldBank implies (always noCopyOutlivesItsData) } for 2 expect 1

-- Flaw: the access rules are for production, so CID is open to all on a test system (FINMA 2023/1 margin 76).
check NeedToKnowInTest_2008 { oldTestBank implies (always needToKnowInTest) } for 2 expect 1

-- Flaw: only bulk access leaves a record (FINMA 2023/1 margin 77).
check CriticalSystemsAreMonitored_2008 { oldCidBank implies (always criticalSystemsAreMonitored) } for 2 expect 1

-- Flaw: only the rights to CID follow from a task (FINMA 2023/1 margin 78).
check NeedToKnow_2008 { oldBank implies (always needToKnow) } for 2 expect 1

-- Flaw: a right, once granted, is never looked at again (FINMA 2023/1 margin 78).
check RightsAreReviewed_2008 { oldCidBank implies (always rightsAreReviewed) } for 2 expect 1

-- Flaw: only CID is protected abroad (FINMA 2023/1 margin 79).
check StorageAbroadIsMitigated_2008 { oldBank implies (always storageAbroadIsMitigated) } for 2 expect 1

-- Flaw: the list names the users of bulk CID, and no administrator (FINMA 2023/1 margin 80).
check PrivilegedUsersAreListed_2008 { oldCidBank implies (always privilegedUsersAreListed) } for 2 expect 1

-- Flaw: nothing has FINMA told of an incident (FINMA 2023/1 margin 81).
check IncidentsAreReported_2008 { oldBank implies (always incidentsAreReported) } for 2 expect 1

-- Flaw: an employee answers for outsourced work, and nobody vets the provider (FINMA 2023/1 margin 82).
check ProvidersAreVetted_2008 { oldCidBank implies (always providersAreVetted) } for 2 expect 1

/* A bank under Circular 2023/1 */

-- Development and test stand apart from production (FINMA 2023/1 margin 51).
check EnvironmentsAreSeparate { current implies (always environmentsAreSeparate) } for 2 expect 0

-- The rights in each environment follow a rule (FINMA 2023/1 margin 51).
check RightsFollowEnvironments { current implies (always rightsFollowEnvironments) } for 2 expect 0

-- The inventory says where critical data is kept, after every operation (FINMA 2023/1 margin 53).
check InventoryListsCriticalData { current implies (always inventoryListsCriticalData) } for 2 expect 0

-- The inventory is rechecked for gaps and errors (FINMA 2023/1 margin 54).
check InventoryIsRechecked { current implies (always inventoryIsRechecked) } for 2 expect 0

-- Management names a unit for the protection of critical data (FINMA 2023/1 margin 72).
check ProtectionUnitIsNamed { current implies (always protectionUnitIsNamed) } for 2 expect 0

-- Critical data is graded, and somebody is responsible for it (FINMA 2023/1 margin 73).
check CriticalDataIsGradedAndOwned { current implies (always criticalDataIsGradedAndOwned) } for 2 expect 0

-- Critical data is looked after until its disposal (FINMA 2023/1 margin 74).
check NoCopyOutlivesItsData { current implies (always noCopyOutlivesItsData) } for 2 expect 0

-- The access rules hold in test and development, and across a copy or a migration (FINMA 2023/1 margin 76).
check NeedToKnowInTest { current implies (always needToKnowInTest) } for 2 expect 0

-- Access to critical data is watched all the time (FINMA 2023/1 margin 77).
check CriticalSystemsAreMonitored { current implies (always criticalSystemsAreMonitored) } for 2 expect 0

-- Every access needs a right and leaves a record (FINMA 2023/1 margin 77).
check AccessLeavesARecord { current implies (always accessLeavesARecord) } for 2 expect 0

-- Only those whose work needs it have access (FINMA 2023/1 margin 78).
check NeedToKnow { current implies (always needToKnow) } for 2 expect 0

-- Access to the authorisation system is guarded (FINMA 2023/1 margin 78).
check AuthorisationSystemIsGuarded { current implies (always authorisationSystemIsGuarded) } for 2 expect 0

-- Rights are reviewed periodically (FINMA 2023/1 margin 78).
check RightsAreReviewed { current implies (always rightsAreReviewed) } for 2 expect 0

-- Storage abroad calls for mitigation (FINMA 2023/1 margin 79).
check StorageAbroadIsMitigated { current implies (always storageAbroadIsMitigated) } for 2 expect 0

-- Access from abroad calls for mitigation (FINMA 2023/1 margin 79).
check AccessAbroadIsMitigated { current implies (always accessAbroadIsMitigated) } for 2 expect 0

-- The list of privileged users is complete (FINMA 2023/1 margin 80).
check PrivilegedUsersAreListed { current implies (always privilegedUsersAreListed) } for 2 expect 0

-- Privileged users are monitored (FINMA 2023/1 margin 80).
check PrivilegedActsAreOverseen { current implies (always privilegedActsAreOverseen) } for 2 expect 0

-- FINMA is told at once of a serious incident (FINMA 2023/1 margin 81).
check IncidentsAreReported { current implies (always incidentsAreReported) } for 2 expect 0

-- Providers are vetted before the contract (FINMA 2023/1 margin 82).
check ProvidersAreVetted { current implies (always providersAreVetted) } for 2 expect 0

-- Providers are checked periodically (FINMA 2023/1 margin 82).
check ProvidersAreReviewed { current implies (always providersAreReviewed) } for 2 expect 0

-- A second statement of what each operation leaves alone, which notices a slip in the first. All the checks above rest
-- on that (FINMA 2023/1 margins 51 to 82).
check ChangesAreDeliberate { current implies (always changesAreDeliberate) } for 2 expect 0

/* What that bank can still do */

-- Critical data moves to a vetted provider abroad, whose administrator works on it, and is later retired.
run CanOutsourceAbroad {
  current
  some d: DataSet, g: Grade, o: Unit, s: System - country.Switzerland, p: s.operator, u: employer.p {
    Declare[d, g, o] ; Vet[p] ; (no holds and Copy[d, s]) ; Grant[u, Admin, s] ; Access[u, s] ;
    (s in criticalSystems and u -> s in Activity.accessed and Retire[d]) ; (d in Retired and no grade + owner)
  }
} for 2 but 7..7 steps expect 1

-- A right that is not reviewed lapses with its period, and can be granted again after the review.
run CanSuspendAndRestoreARight {
  current
  some u: User, s: AuthorisationSystem {
    Grant[u, Admin, s] ; ClosePeriod ; (u in Overdue and no rights and Review[u]) ; Grant[u, Admin, s] ;
    ClosePeriod ; (some u.rights and no Reviewed)
  }
} for 2 but 6..6 steps expect 1

-- A tester gets a system that used to be in production, and an incident is reported.
run CanRepurposeASystem {
  current
  some u: User, t: Task - u.tasks, s: environment.Production, i: Incident {
    Repurpose[s, Test] ; Move[u, t] ; Grant[u, Standard, s] ; Suffer[i] ;
    (s.environment = Test and u.tasks = t and i in Serious)
  }
} for 2 but 5..5 steps expect 1
