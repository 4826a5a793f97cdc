/*
 * The fourteen operations of the specification, and its behaviour: any series
 * of them, from an empty bank.
 *
 * Z refuses an operation that would break an invariant. Here those refusals are
 * written out as guards, so that the invariants can be checked, not assumed.
 * The two variants differ only in the lines that mention `repaired`.
 */
module operations[Chosen]

open state
open access
open frames
open variants

fun chosen: one Variant { Chosen }
pred repaired { chosen = Repaired }

/* Classification */

-- Gives an attribute its owner (FINMA 13*).
-- @story assign  {a} to the owner {e}
-- @covers owner
pred AssignDataOwner[a: Attribute, e: Entity] {
  owner' = owner ++ a -> e
  category' = category and grants' = grants
  classificationFrame
}

-- Gives an owned attribute its category (FINMA 10*, 14*).
-- @story classify  {a} as {c}
-- @covers category
pred ClassifyDataCategory[a: Attribute, c: Category] {
  some a.owner
  owner' = owner
  setCategory[a, c]
  classificationFrame
}

-- Both of the above in one step (FINMA 13*, 14*).
-- @story classify  {a} as {c}, owned by {e}
-- @covers owner, category
pred ImplementDataClassification[a: Attribute, e: Entity, c: Category] {
  owner' = owner ++ a -> e
  setCategory[a, c]
  classificationFrame
}

pred setCategory[a: Attribute, c: Category] {
  category' = category ++ a -> c
  (repaired and c in cidCategories and a not in cid) implies {
    -- Flaws 2 and 3: clear copies must be recycled before an attribute becomes CID.
    no n: Node | a in inTheClear[n]
    -- Flaw 5: only CID roles keep their right to it.
    grants' = grants - (Role - CidRole) -> a
  } else grants' = grants
}

pred classificationFrame {
  storageUnchanged and roles' = roles and noRead
  -- Flaw 7: as published, teams and status may become anything the invariants allow.
  repaired implies staffUnchanged else (after userInvariants)
}

-- Ends the life of an attribute (FINMA 13*).
-- @story recycle  {a}
pred RecycleData[a: Attribute] {
  some a.owner and some a.category
  owner' = owner - a -> Entity
  category' = category - a -> Category
  -- Flaw 4: as published, the copies stay on the nodes.
  repaired implies erase[a] else nodesUnchanged
  -- Flaw 7: as published, status may become anything the invariants allow.
  repaired implies statusUnchanged else (after userInvariants)
  Inventory' = Inventory and teams' = teams and rightsUnchanged and noRead
}

pred erase[a: Attribute] {
  content' = content - Node -> a -> Content
  label' = label - Node -> a -> Category
}

/* Storage */

-- Stores a value of a classified attribute (FINMA 15*, 20*).
-- @story store  {a} = {v} on {n} ({n.country})
-- @covers content, label
pred AddNodeData[n: Node, a: Attribute, v: Content] {
  some a.category
  (a in cid and n.country != Switzerland)
    implies put[n, a, XXXXX, Protected]
    else put[n, a, v, a.category]
  (a in cid and n.country = Switzerland)
    implies Inventory' = Inventory + n
    else Inventory' = Inventory
  classificationUnchanged and staffUnchanged and rightsUnchanged and noRead
}

pred put[n: Node, a: Attribute, v: Content, c: Category] {
  n.content' = n.content ++ a -> v
  n.label' = n.label ++ a -> c
  all other: Node - n | other.content' = other.content and other.label' = other.label
}

/* Roles, users and access rights */

-- Lets a role read an attribute (FINMA 22*).
-- @story allow  the role {r} to read {a}
-- @covers grants
pred AddRole[r: Role, a: Attribute] {
  -- Flaw 5: as published, any role may be granted CID.
  (repaired and a in cid) implies r in CidRole
  grants' = grants + r -> a
  roles' = roles and dataUnchanged and staffUnchanged and noRead
}

-- Puts a user in a team (FINMA 50*).
-- @story add  {u} to the team {e}
-- @covers teams
pred AddUser[u: User, e: Entity] {
  teams' = teams + u -> e
  statusUnchanged and dataUnchanged and rightsUnchanged and noRead
}

-- Records a user as an employee (FINMA 50*).
-- @story register  {u} as internal
-- @covers Internal
pred AddInternalUser[u: User] {
  u not in External
  Internal' = Internal + u
  External' = External and teams' = teams and dataUnchanged and rightsUnchanged and noRead
}

-- Records a user as an outsourcing partner's (FINMA 50*).
-- @story register  {u} as external
-- @covers External
pred AddExternalUser[u: User] {
  u not in Internal
  External' = External + u
  Internal' = Internal and teams' = teams and dataUnchanged and rightsUnchanged and noRead
}

-- A role needs a team and a status; an external user's CID role needs a supervisor (FINMA 50*).
pred mayHold[u: User, r: Role] {
  some u.teams and u in Internal + External
  (u in External and r in CidRole) implies supervised[u]
}

-- Gives a user a role (FINMA 22*).
-- @story give  {u} the role {r}
-- @covers roles
pred AddUserAccessRight[u: User, r: Role] {
  mayHold[u, r]
  roles' = roles + u -> r
  grants' = grants and dataUnchanged and staffUnchanged and noRead
}

-- Takes a role from a user (FINMA 22*).
-- @story withdraw  the role {r} from {u}
-- @covers roles
pred RemoveUserAccessRight[u: User, r: Role] {
  roles' = roles - u -> r
  grants' = grants and dataUnchanged and staffUnchanged and noRead
}

/* Access */

-- Reading needs a role that is granted the attribute (FINMA 22*).
pred mayRead[u: User, a: Attribute] { a in u.roles.grants }

-- Flaw 6: the English paper has the inclusion the wrong way round, so it never holds.
pred countsAsCid[n: Node, a: Attribute] {
  repaired implies n.label[a] in cidCategories else cidCategories in n.label[a]
}

-- Shows one attribute of a node, masked if it is CID and the user is abroad (FINMA 20*).
-- @story read  {a} on {n}, by {u} from {from}
pred AccessNode[u: User, from: Country, n: Node, a: Attribute] {
  mayRead[u, a]
  (countsAsCid[n, a] and from != Switzerland)
    implies Output.shown' = a -> XXXXX
    else Output.shown' = a <: n.content
  answers[SingleRead, u, from, n]
  readOnly and bulkLog' = bulkLog
}

-- A node with CID is read in bulk only in Switzerland, and with a bulk CID role (FINMA 20*, 40*).
pred mayReadBulk[u: User, from: Country, n: Node] {
  some u.roles & BulkRole
  some labelledCid[n] implies (u in bulkCidUsers and from = Switzerland)
}

-- Shows all that a node holds, and logs the read if there is CID in it (FINMA 40*).
-- @story read  all of {n}, by {u} from {from}
pred AccessBulk[u: User, from: Country, n: Node] {
  mayReadBulk[u, from, n]
  Output.shown' = n.content
  some labelledCid[n] implies record[u, n] else bulkLog' = bulkLog
  answers[BulkRead, u, from, n]
  readOnly
}

-- Flaw 1: the English paper and the Z source intersect where they should add.
pred record[u: User, n: Node] {
  repaired implies bulkLog' = bulkLog + u -> n else bulkLog' = bulkLog & u -> n
}

-- Lists the users who hold a bulk CID role (FINMA 34*).
-- @story list  the users with bulk access to CID
pred BulkCIDAccessUsersList {
  Output.request' = ListRequest
  Output.listed' = bulkCidUsers
  no reader' and no location' and no source' and no shown'
  readOnly and bulkLog' = bulkLog
}

/* Behaviour */

-- The paper's InitDomain: a bank with no data and no users.
pred init {
  no owner and no category and no content and no label and no Inventory
  no grants and no roles and no teams and no Internal and no External and no bulkLog
  outputIsEmpty
}

-- @story wait
pred stutter { readOnly and noRead }

fact behaviour {
  init
  always (
    stutter
    or (some u: User, e: Entity | AddUser[u, e])
    or (some u: User | AddInternalUser[u] or AddExternalUser[u])
    or (some u: User, r: Role | AddUserAccessRight[u, r] or RemoveUserAccessRight[u, r])
    or (some r: Role, a: Attribute | AddRole[r, a])
    or (some a: Attribute, e: Entity | AssignDataOwner[a, e])
    or (some a: Attribute, c: Category | ClassifyDataCategory[a, c])
    or (some a: Attribute, e: Entity, c: Category | ImplementDataClassification[a, e, c])
    or (some a: Attribute | RecycleData[a])
    or (some n: Node, a: Attribute, v: Content | AddNodeData[n, a, v])
    or (some u: User, from: Country, n: Node, a: Attribute | AccessNode[u, from, n, a])
    or (some u: User, from: Country, n: Node | AccessBulk[u, from, n])
    or BulkCIDAccessUsersList
  )
}

-- A user's teams and status change only through the operations made for that.
-- @story The team or status of {u} has changed in an operation that is not about users.
pred staffChangesAreDeliberate {
  all u: User |
    (u.teams' != u.teams or u & Internal' != u & Internal or u & External' != u & External)
    implies (AddInternalUser[u] or AddExternalUser[u] or (some e: Entity | AddUser[u, e]))
}

-- Supervision can be relied on only if nobody's status changes by accident (FINMA 50*).
assert StaffChangesAreDeliberate { always staffChangesAreDeliberate }
