/*
 * The margins of Circular 2023/1 that a bank's state decides. Those on periodic review need a notion of time, which
 * a design and a bank's tables each supply in their own way.
 */
module margins

open critical

-- No system serves both production and development or test.
-- @story {s} serves both Production and {e}.
pred environmentsAreSeparate { all s: environment.Production, e: s.environment | e = Production }

-- A right to a system follows from a task that is done in its environment.
-- @story {u} has a right to {s}, and no task in {e}.
pred rightsFollowEnvironments { all u: User, s: reach[u], e: s.environment | e in u.tasks.doneIn }

-- Every system with critical data is on the inventory.
-- @story {s} holds {d} and is not on the inventory.
pred inventoryListsCriticalData { all s: System - Inventoried, d: s.holds | d not in Critical }

-- A unit frames and watches the protection of critical data.
-- @story No unit watches over the protection of critical data.
pred protectionUnitIsNamed { some Critical implies some ProtectionUnit }

-- Critical data has a grade and an owner until it is retired.
pred criticalDataIsGradedAndOwned { criticalDataIsGraded and criticalDataIsOwned }

-- @story {d} is critical and has no grade.
pred criticalDataIsGraded { all d: Critical - Retired | some d.grade }

-- @story {d} is critical and has no owner.
pred criticalDataIsOwned { all d: Critical - Retired | some d.owner }

-- No copy of critical data outlives its retirement.
-- @story {s} still holds {d}, which is retired.
pred noCopyOutlivesItsData { all s: System, d: s.holds & Critical | d not in Retired }

-- Critical data in test and development is open only to those whose work needs it.
-- @story {u} reaches {d} on {s}, a system for {s.environment}, and has no task that needs it there.
pred needToKnowInTest {
  all u: User, s: reach[u] - environment.Production, d: s.holds & Critical | d in needed[u, s.environment]
}

-- Every system with critical data records each access.
-- @story {s} holds {d} and does not record who accesses it.
pred criticalSystemsAreMonitored { all s: System - Monitored, d: s.holds | d not in Critical }

-- Critical data in production is open only to those whose work needs it.
-- @story {u} reaches {d} on {s}, and has no task that needs it there.
pred needToKnow {
  all u: User, s: reach[u] & environment.Production, d: s.holds & Critical | d in needed[u, Production]
}

-- Only those whose task it is to grant rights have access to an authorisation system.
-- @story {u} has access to the authorisation system {s}, and no task that includes granting rights.
pred authorisationSystemIsGuarded {
  all u: User, s: reach[u] | s in AuthorisationSystem implies some u.tasks & GrantsRights
}

-- Critical data is kept abroad only with a recorded measure.
-- @story {s} holds {d} in {s.country}, with no recorded measure.
pred storageAbroadIsMitigated {
  all s: System - country.Switzerland, d: s.holds | d in Critical implies some s.measure
}

-- Critical data is accessed from abroad only with a recorded measure.
-- @story {u} reaches the critical data of {s} from {u.location}, with no recorded measure.
pred accessAbroadIsMitigated {
  all u: User - location.Switzerland, s: reach[u] | s in criticalSystems implies some u.safeguard
}

-- Whoever administers a system with critical data, or reads it in bulk, is on the list of privileged users.
-- @story {u} has {l} access to {s} and is not on the list of privileged users.
pred privilegedUsersAreListed { all u: User - Listed, s: reach[u] & criticalSystems, l: u.rights[s] | l = Standard }

-- A privileged act on a system with critical data is logged, or has a second person.
-- @story {u} has {l} access to {s}, where privileged acts have neither a log nor a second person.
pred privilegedActsAreOverseen {
  all u: User, s: reach[u] & criticalSystems, l: u.rights[s] | l != Standard implies some s.oversight
}

-- FINMA is told of every incident that seriously harms critical data.
-- @story {i} has seriously harmed critical data, and FINMA has not been told.
pred incidentsAreReported { all i: Serious | i in Reported }

-- A provider is vetted before its systems or its staff come near critical data.
pred providersAreVetted { operatorsAreVetted and employersAreVetted }

-- @story {p} runs {s}, which holds critical data, and has not been vetted.
pred operatorsAreVetted { all s: criticalSystems, p: s.operator | p in Vetted }

-- @story {u} reaches the critical data of {s} and works for {p}, which has not been vetted.
pred employersAreVetted { all u: User, p: u.employer, s: reach[u] | s in criticalSystems implies p in Vetted }
