/*
 * What a bank knows about its critical data, after FINMA Circular 2023/1, "Operational risks and resilience - banks".
 * The margin numbers come from a third party's transcription, which has not been compared with FINMA's text.
 *
 * Nothing here says how the state starts or changes, so this module describes a real bank's tables as well as a design.
 */
module critical

sig Country {}
one sig Switzerland extends Country {}

abstract sig Environment {}
one sig Production, Test, Development extends Environment {}

-- What a right allows. Bulk reading and administration are privileged (margin 80).
abstract sig Level {}
one sig Standard, Bulk, Admin extends Level {}

-- How the privileged acts on a system are monitored (margin 80).
abstract sig Oversight {}
one sig Log, FourEyes extends Oversight {}

-- A degree of criticality, on the bank's own scale (margin 73).
sig Grade {}

-- A recorded measure that mitigates the risk of storage or access abroad. The circular names no technique (margin 79).
sig Measure {}

sig Unit {}

-- The units that frame and watch the protection of critical data (margin 72).
-- @story {1} watches over the protection of critical data
sig ProtectionUnit in Unit {}

sig DataSet {
  -- @story {1} has the grade {2}
  -- @removed {1} loses its grade
  var grade: lone Grade,
  -- @story {1} is owned by {2}
  -- @removed {1} loses its owner
  var owner: lone Unit
}

-- The bank itself draws this line, for secrecy, integrity or availability (margin 7).
-- @story {1} is critical
-- @pinned
var sig Critical in DataSet {}

-- The data sets whose life has ended (margin 74).
-- @story {1} is retired
-- @pinned
var sig Retired in DataSet {}

sig Provider {}

-- The providers that were vetted before their contract (margin 82).
-- @story {1} is vetted
var sig Vetted in Provider {}

sig System {
  -- @story {1} is in {2}
  country: one Country,
  -- The provider that runs the system, if the bank does not.
  -- @story {1} is run by {2}
  operator: lone Provider,
  -- @story {1} is protected by {2}
  measure: set Measure,
  -- @story privileged acts on {1} are monitored by {2}
  oversight: set Oversight,
  -- @story {1} serves {2}
  var environment: some Environment,
  -- The data sets that the system stores or processes.
  -- @story {1} holds {2}
  -- @removed {1} no longer holds {2}
  var holds: set DataSet
}

-- The systems that the inventory lists as keeping critical data (margin 53).
-- @story {1} is on the inventory
var sig Inventoried in System {}

-- The systems that record every access (margin 77).
-- @story {1} records every access
sig Monitored in System {}

-- The systems in which rights are granted (margin 78).
-- @story {1} is an authorisation system
-- @pinned
sig AuthorisationSystem in System {}

-- A kind of work, from which rights follow (margins 51, 78).
sig Task {
  -- @story {1} needs {2}
  needs: set DataSet,
  -- @story {1} is done in {2}
  doneIn: set Environment
}

-- @story {1} includes granting rights
sig GrantsRights in Task {}

sig User {
  -- @story {1} works from {2}
  location: one Country,
  -- The provider that employs the user, if the bank does not.
  -- @story {1} works for {2}
  employer: lone Provider,
  -- @story the access of {1} is protected by {2}
  safeguard: set Measure,
  -- @story {1} works on {2}
  -- @removed {1} no longer works on {2}
  var tasks: set Task,
  -- @story {1} has {3} access to {2}
  -- @removed {1} loses {3} access to {2}
  var rights: System -> Level
}

-- The bank's list of privileged users (margin 80).
-- @story {1} is on the list of privileged users
var sig Listed in User {}

sig Incident {}

-- The incidents that have seriously harmed critical data (margin 81).
-- @story {1} has seriously harmed critical data
-- @pinned
var sig Serious in Incident {}

-- @story FINMA is told of {1}
var sig Reported in Incident {}

-- The systems that store or process critical data.
fun criticalSystems: set System { holds.Critical }

-- The systems to which a user has any right.
fun reach[u: User]: set System { u.rights.Level }

-- The data sets that a user's work in some environments needs. A need in production is no reason for a right in test.
fun needed[u: User, e: set Environment]: set DataSet { (u.tasks & doneIn.e).needs }

-- The users with a right to one of some systems.
fun usersOf[s: set System]: set User { rights.Level.s }

-- The users whose rights must be reviewed: those with access to critical data, or to an authorisation system.
fun entitledUsers: set User { usersOf[criticalSystems + AuthorisationSystem] }

-- The providers that can see or process critical data, through their systems or their staff.
fun criticalProviders: set Provider { criticalSystems.operator + usersOf[criticalSystems].employer }
