/*
 * A bank's tables, held to FINMA Circular 2023/1 on critical data. With your own exports in data/:
 *
 *   cidcheck check . --data data --format html --output report.html
 *
 * This file need not be changed. critical.als describes the tables, and margins.als states most of the rules.
 *
 * @needs-data
 *
 * @checklist FINMA 2023/1: "Met" means that the tables show no breach of the checks listed, and is no legal opinion.
 *   The margins are paraphrased from a third party's transcription, which has not been compared with FINMA's text.
 *
 * @clause margin 7: Critical data is what needs extra security, for secrecy, integrity or availability.
 * @beyond Whether the bank has drawn the line well. The checks take its word for what is critical.
 *
 * @clause margin 51: Development and test stand apart from production, with their rights settled.
 * @beyond Whether the environments are technically separate.
 * @rests-on SystemsListTheirUsers
 *
 * @clause margin 53: Inventories list hardware, software and where critical data is kept.
 * @beyond Systems that are in no table; hardware and software, their dependencies and their links to providers.
 * @rests-on CriticalDataIsNamed, SystemsListTheirData
 *
 * @clause margin 54: The inventory is at hand, and is rechecked for gaps and errors.
 * @beyond How quickly it is at hand, and how thorough a review was.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData
 *
 * @clause margin 71: Strategy, governance and awareness follow margins 23 to 26.
 * @beyond All of it.
 *
 * @clause margin 72: Management sets processes for critical data, and names a unit for its protection.
 * @beyond The processes and duties, and what the unit does.
 *
 * @clause margin 73: All critical data is found, graded and given somebody responsible.
 * @beyond Whether the search was methodical and complete, and the grades fit.
 *
 * @clause margin 74: Critical data is looked after from its creation to its disposal.
 * @beyond Copies that are in no table, such as backups; how data is erased.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData
 *
 * @clause margin 75: Controls keep critical data secret, intact and available.
 * @beyond All of it, except through margins 76 to 80.
 *
 * @clause margin 76: The unauthorised cannot reach it, in development, migration and tests either.
 * @beyond Whether the systems enforce the rights in the tables.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData, SystemsListTheirUsers
 *
 * @clause margin 77: Its systems have special protection, and access to them is watched all the time.
 * @beyond The protection itself, and whether anybody reads the records.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData
 *
 * @clause margin 78: Only those whose work needs it have access, and rights are reviewed periodically.
 * @beyond Whether a task really needs its data and its level of access, and whether reviews are frequent enough.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData, SystemsListTheirUsers
 *
 * @clause margin 79: Storage abroad and access from abroad call for mitigation and monitoring.
 * @beyond Whether a measure is adequate and in force, and how the risk is monitored.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData, SystemsListTheirUsers
 *
 * @clause margin 80: Those with access are chosen, trained and monitored; the privileged are listed.
 * @beyond Selection and training, whether anybody reads the logs, and the stricter rules for the privileged.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData, SystemsListTheirUsers
 *
 * @clause margin 81: FINMA is told at once of an incident that seriously harms critical data.
 * @beyond Whether it was told at once; incidents that are in no table, or are not marked serious.
 *
 * @clause margin 82: Providers with access are vetted before the contract, and checked periodically.
 * @beyond The criteria, whether vetting came before the contract, and subcontractors.
 * @rests-on CriticalDataIsNamed, CriticalDataIsLocated, SystemsListTheirData, SystemsListTheirUsers
 */
module bank

open critical
open margins

-- The most days that may pass between two reviews. The circular says "periodically", so the bank sets them.
abstract sig Interval {
  -- @shown
  -- @pinned
  days: one Int
}
one sig Inventory, Rights, Providers extends Interval {}

-- A review of some systems' entries in the inventory, some users' rights or some providers.
sig Review {
  -- @age
  date: one Int,
  system: set System,
  user: set User,
  provider: set Provider
}

-- The reviews that had taken place by the day of the check.
fun past: set Review { { r: Review | r.date >= 0 } }

fun recent[i: Interval]: set Review { { r: past | r.date <= i.days } }

fun latest[reviews: set Review]: set Review { { r: reviews & past | no other: reviews & past | other.date < r.date } }

pred inventoryIsRechecked { systemsHaveAReview and systemReviewsAreRecent }

-- @story {s} holds critical data, and its entry in the inventory has had no review up to this day.
pred systemsHaveAReview { all s: criticalSystems | s in past.system }

-- @story The inventory's entry for {s} was last reviewed {r.date} days ago. The limit is {Inventory.days}.
pred systemReviewsAreRecent {
  all s: criticalSystems - recent[Inventory].system, r: latest[s.~system] | r.date <= Inventory.days
}

pred rightsAreReviewed { usersHaveAReview and userReviewsAreRecent }

-- @story The rights of {u} have had no review up to this day.
pred usersHaveAReview { all u: entitledUsers | u in past.user }

-- @story The rights of {u} were last reviewed {r.date} days ago. The limit is {Rights.days}.
pred userReviewsAreRecent { all u: entitledUsers - recent[Rights].user, r: latest[u.~user] | r.date <= Rights.days }

pred providersAreReviewed { providersHaveAReview and providerReviewsAreRecent }

-- @story {p} can see or process critical data, and has had no review up to this day.
pred providersHaveAReview { all p: criticalProviders | p in past.provider }

-- @story {p} was last reviewed {r.date} days ago. The limit is {Providers.days}.
pred providerReviewsAreRecent {
  all p: criticalProviders - recent[Providers].provider, r: latest[p.~provider] | r.date <= Providers.days
}

-- @story No unit is marked as watching over the protection of critical data.
pred protectionUnitExists { some ProtectionUnit }

-- @story No data set is marked as critical, so most checks have nothing to judge.
pred criticalDataIsNamed { some Critical }

-- @story No system in production is marked as an authorisation system.
pred authorisationSystemExists { some AuthorisationSystem & environment.Production }

-- @story {d} is critical, and no system is listed as holding it.
pred criticalDataIsLocated { all d: Critical - Retired | d in System.holds }

-- The authorisation systems that the rules for systems with critical data do not cover.
fun otherAuthorisationSystems: set System { AuthorisationSystem - criticalSystems }

-- @story {u} administers the authorisation system {s} and is not on the list of privileged users.
pred grantersAreListed { all u: User - Listed, s: u.rights.Admin | s not in otherAuthorisationSystems }

-- @story {u} administers the authorisation system {s}, where privileged acts have neither a log nor a second person.
pred grantersAreOverseen { all u: User, s: u.rights.Admin & otherAuthorisationSystems | some s.oversight }

-- @story No data set is listed for {s}, so it may hold critical data unseen.
pred systemsListTheirData { all s: System | s in holds.DataSet }

-- @story No right to {s} is listed, so its users go unchecked.
pred systemsListTheirUsers { all s: criticalSystems + AuthorisationSystem | s in User.rights.Level }

/* The checks. The tables are one state, so one step is all that there is to look at. */

-- The tables say what each system holds, even if none of it is critical (gap in the tables).
check SystemsListTheirData { always systemsListTheirData } for 1 steps

-- The tables list the rights to each system with critical data, and to each authorisation system (gap in the tables).
check SystemsListTheirUsers { always systemsListTheirUsers } for 1 steps

-- No system serves both production and development or test (FINMA 2023/1 margin 51).
check EnvironmentsAreSeparate { always environmentsAreSeparate } for 1 steps

-- A right to a system follows from a task that is done in its environment (FINMA 2023/1 margin 51).
check RightsFollowEnvironments { always rightsFollowEnvironments } for 1 steps

-- Every system with critical data is on the inventory (FINMA 2023/1 margin 53).
check InventoryListsCriticalData { always inventoryListsCriticalData } for 1 steps

-- The bank knows where its critical data is kept (FINMA 2023/1 margin 53).
check CriticalDataIsLocated { always criticalDataIsLocated } for 1 steps

-- The inventory's entry for each system with critical data has a recent review (FINMA 2023/1 margin 54).
check InventoryIsRechecked { always inventoryIsRechecked } for 1 steps

-- A unit frames and watches the protection of critical data (FINMA 2023/1 margin 72).
check ProtectionUnitExists { always protectionUnitExists } for 1 steps

-- The bank has named its critical data (FINMA 2023/1 margin 73).
check CriticalDataIsNamed { always criticalDataIsNamed } for 1 steps

-- Critical data has a grade until it is retired (FINMA 2023/1 margin 73).
check CriticalDataIsGraded { always criticalDataIsGraded } for 1 steps

-- Critical data has an owner until it is retired (FINMA 2023/1 margin 73).
check CriticalDataIsOwned { always criticalDataIsOwned } for 1 steps

-- No copy of critical data outlives its retirement (FINMA 2023/1 margin 74).
check NoCopyOutlivesItsData { always noCopyOutlivesItsData } for 1 steps

-- Critical data in test and development is open only to those whose work needs it (FINMA 2023/1 margin 76).
check NeedToKnowInTest { always needToKnowInTest } for 1 steps

-- Every system with critical data records each access (FINMA 2023/1 margin 77).
check CriticalSystemsAreMonitored { always criticalSystemsAreMonitored } for 1 steps

-- Critical data in production is open only to those whose work needs it (FINMA 2023/1 margin 78).
check NeedToKnow { always needToKnow } for 1 steps

-- There is an authorisation system in production (FINMA 2023/1 margin 78).
check AuthorisationSystemExists { always authorisationSystemExists } for 1 steps

-- Only those whose task it is to grant rights have access to an authorisation system (FINMA 2023/1 margin 78).
check AuthorisationSystemIsGuarded { always authorisationSystemIsGuarded } for 1 steps

-- Rights to critical data and to an authorisation system have a recent review (FINMA 2023/1 margin 78).
check RightsAreReviewed { always rightsAreReviewed } for 1 steps

-- Critical data is kept abroad only with a recorded measure (FINMA 2023/1 margin 79).
check StorageAbroadIsMitigated { always storageAbroadIsMitigated } for 1 steps

-- Critical data is accessed from abroad only with a recorded measure (FINMA 2023/1 margin 79).
check AccessAbroadIsMitigated { always accessAbroadIsMitigated } for 1 steps

-- Whoever administers a system with critical data, or reads it in bulk, is on the list of privileged users (FINMA
-- 2023/1 margin 80).
check PrivilegedUsersAreListed { always privilegedUsersAreListed } for 1 steps

-- A privileged act on a system with critical data is logged, or has a second person (FINMA 2023/1 margin 80).
check PrivilegedActsAreOverseen { always privilegedActsAreOverseen } for 1 steps

-- Whoever administers an authorisation system can give anyone any right, and is on the list of privileged users
-- (FINMA 2023/1 margin 80).
check GrantersAreListed { always grantersAreListed } for 1 steps

-- The administration of an authorisation system is logged, or has a second person (FINMA 2023/1 margin 80).
check GrantersAreOverseen { always grantersAreOverseen } for 1 steps

-- FINMA is told of every incident that seriously harms critical data (FINMA 2023/1 margin 81).
check IncidentsAreReported { always incidentsAreReported } for 1 steps

-- A provider is vetted before its systems or its staff come near critical data (FINMA 2023/1 margin 82).
check ProvidersAreVetted { always providersAreVetted } for 1 steps

-- Each provider that can see or process critical data has a recent review (FINMA 2023/1 margin 82).
check ProvidersAreReviewed { always providersAreReviewed } for 1 steps
