/*
 * The control principle framework of Schaad and Moffett, "Separation, Review and
 * Supervision Controls in the Context of a Credit Application Process". Numbers
 * are its sections. The operations are in delegation.als.
 */
module controls

-- A human user or an automated component (Schaad and Moffett 4).
sig Principal {
  -- The roles that the principal is acting in.
  -- @background
  var active: set Role
}

-- A group may be a member of another group (Schaad and Moffett 4).
sig Group {
  -- @story {2} is in the group {1}
  includes: set Principal + Group
}

-- Roles form hierarchies, and may exclude each other (Schaad and Moffett 4).
sig Role {
  -- @story {2} has the role {1}
  members: set Principal + Group,
  -- The junior roles whose policies this one shares.
  -- @background
  inherits: set Role,
  -- Nobody may have both roles.
  -- @background
  excludes: set Role,
  -- Nobody may act in both roles at once.
  -- @background
  excludesWhileActive: set Role
}

-- A lasting place in the organisation (Schaad and Moffett 4, 4.2.2).
sig Position extends Role {
  -- @story {1} supervises {2}
  supervises: set Position
}

-- What the discharge of an obligation leaves behind (Schaad and Moffett 4.2.1).
sig Evidence {}

-- A standing duty, which roles and principals may share (Schaad and Moffett 4.1).
sig GeneralObligation {
  -- @background
  subjects: set Principal + Group + Role,
  -- @background
  specifies: one Evidence,
  -- @story {2} now has the duty {1}
  var delegatedTo: set Principal + Role
}

-- The right to perform the actions of one obligation (Schaad and Moffett 4.1, 5).
sig Authorisation {
  -- @background
  allows: one GeneralObligation,
  -- @background
  grantedTo: set Principal + Group + Role,
  -- @background
  var passedTo: set Principal + Role
}

-- What obligations are about, such as one credit or one shipment.
sig Case {}

-- One instance of a duty. Before it arises it has no holder (Schaad and Moffett 4.1).
abstract sig SpecificObligation {
  -- @story {2} holds {1}
  var holder: set Principal,
  -- @story {2} has discharged {1}
  var doneBy: lone Principal
}

-- The specific obligations that have arisen.
-- @background
var sig Arisen in SpecificObligation {}

-- A general obligation applied to one case (Schaad and Moffett 4.1).
-- @name {this.instanceOf} for {this.about}
sig Task extends SpecificObligation {
  -- @background
  instanceOf: one GeneralObligation,
  -- @background
  about: one Case,
  -- The tasks that must be done first.
  -- @background
  follows: set Task,
  -- @background
  var produced: lone Evidence
}

-- The duty to examine the evidence of a delegated task (Schaad and Moffett 4.2.1).
-- @name the review of {this.target}
sig Review extends SpecificObligation {
  -- @background
  target: one Task
}

-- No hierarchy has a cycle (Schaad and Moffett 4).
fact hierarchies {
  no g: Group | g in g.^includes
  no r: Role | r in r.^inherits
  no p: Position | p in p.^supervises
}

-- Nobody is a member of two exclusive roles (Schaad and Moffett 4).
fact exclusiveRoles { all p: Principal | no rolesOf[p] & rolesOf[p].excludes }

-- A principal with the groups that they are in.
fun withGroups[p: Principal]: set Principal + Group { p + ^includes.p }

-- The roles of a principal: directly, through groups and by inheritance.
fun rolesOf[p: Principal]: set Role { members.(withGroups[p]).*inherits }

-- The general obligations that the organisation gave a principal.
fun assignedDuties[p: Principal]: set GeneralObligation { subjects.(withGroups[p] + rolesOf[p]) }

-- The general obligations of a principal, the delegated ones included.
fun duties[p: Principal]: set GeneralObligation { assignedDuties[p] + delegatedTo.(p + rolesOf[p]) }

-- The obligations that a principal is authorised to act on, in the roles now active.
fun authorisedFor[p: Principal]: set GeneralObligation {
  (grantedTo + passedTo).(withGroups[p] + p.active.*inherits).allows
}

-- The principals in positions that supervise one of a principal's own (Schaad and Moffett 4.2.2).
fun supervisors[p: Principal]: set Principal {
  { other: Principal - p | some rolesOf[other].supervises & rolesOf[p] }
}

-- The general obligations that belong to a role which excludes that of g.
fun conflictsWith[g: GeneralObligation]: set GeneralObligation {
  let apart = excludes + excludesWhileActive | subjects.(g.subjects.(apart + ~apart))
}

-- The specific obligations that must not meet s in one pair of hands: its reviews, the task
-- that it reviews, and the conflicting tasks of the same case (Schaad and Moffett 2.2, 4.2.1).
fun keptApartFrom[s: SpecificObligation]: set SpecificObligation {
  target.s + s.target + (about.(s.about) & instanceOf.(conflictsWith[s.instanceOf]))
}
