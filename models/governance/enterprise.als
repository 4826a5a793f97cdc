/*
 * The process-based enterprise of Hassan and Logrippo, "Governance Policies for
 * Privacy Access Control and their Interactions". Numbers are its sections.
 */
module enterprise

-- A granular element of a process (Hassan and Logrippo 4.1.3).
sig Step {}

-- A process is made of steps and other processes (Hassan and Logrippo 4.1.2).
sig Process {
  -- @story {1} is part of {2}
  parent: lone Process,
  -- @story {1} has the step {2}
  composedOf: set Step
}

-- A role has the rights of the roles below it (Hassan and Logrippo 4.1.5).
sig Role {
  -- The paper's parent role.
  -- @story {2} inherits the rights of {1}
  senior: lone Role
}

-- An employee, a consultant or a collaborator (Hassan and Logrippo 4.1.1).
sig Person {
  -- @story {1} has the role {2}
  assumes: one Role,
  -- @story {1} works in {2}
  assignedTo: set Process
}

-- A policy permits and denies roles one process (Hassan and Logrippo 4.1.4).
sig Policy {
  -- @story {1} is attached to {2}
  attachedTo: lone Process,
  -- @story {1} gives {2} access to {3}
  permitted: Role -> Process,
  -- @story {1} denies {2} access to {3}
  denied: Role -> Process
}

-- Nothing is part of itself, or senior to itself (Hassan and Logrippo 2.1, 4.1.5).
fact hierarchies {
  no p: Process | p in p.^parent
  no r: Role | r in r.^senior
}

-- A policy speaks only of its own process, and never both ways (Hassan and Logrippo 4.1.4, 5.2).
fact policiesAreWellFormed {
  all policy: Policy {
    Role.(policy.permitted + policy.denied) in policy.attachedTo
    no policy.permitted & policy.denied
  }
}

-- People are assigned only to processes that they have access to (Hassan and Logrippo 4.1.3).
fact assignmentsFollowAccess { all p: Person | p.assignedTo in access[p] }

-- Processes with everything that is part of them.
fun withParts[whole: set Process]: set Process { whole.*~parent }

-- A role with the roles that it inherits from.
fun withJuniors[r: Role]: set Role { r.*~senior }

-- What policies permit a role, directly or by inheritance.
fun permits[r: Role]: set Process { withParts[withJuniors[r].(Policy.permitted)] }

-- What policies deny a role. A denial covers the parts of a process, and binds only the role it names.
fun denies[r: set Role]: set Process { withParts[r.(Policy.denied)] }

-- The processes open to a person: a denial beats a permission.
fun access[p: Person]: set Process { permits[p.assumes] - denies[p.assumes] }
