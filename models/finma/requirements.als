/*
 * The five requirements that can be judged from the bank's state alone. The
 * four that concern reading are in access.als. Rows are those of the paper's
 * table of requirements.
 */
module requirements

open state

-- Whatever a node stores has a category, bank-wide and on that node.
-- @story {n} stores {a}, which is not classified.
pred storedDataIsClassified {
  all n: Node, a: stored[n] | some a.category and some n.label[a]
}

-- CID is stored abroad only in protected form.
-- @story {n} is outside Switzerland and holds {a} in the clear.
pred clearDataStaysInSwitzerland {
  all n: Node, a: cid | a in inTheClear[n] implies n.country = Switzerland
}

-- Data has an owner for as long as it is classified or stored.
-- @story {a} is still in use, and nobody owns it.
pred dataHasAnOwner {
  all a: category.Category + Node.content.Content | some a.owner
}

-- An external user with a right to CID has an internal colleague who answers for them.
-- @story {u} is external and reaches CID through the role {r}, with no internal user in the team.
pred externalUsersAreSupervised {
  all u: External, r: CidRole + grants.cid | r in u.roles implies supervised[u]
}

-- Every node that holds CID in the clear is on the inventory.
-- @story {n} holds {a} in the clear and is not on the CID inventory.
pred inventoryIsComplete {
  all n: Node, a: cid | a in inTheClear[n] implies n in Inventory
}

-- Row 1: stored data is classified (FINMA 10*).
assert StoredDataIsClassified { always storedDataIsClassified }

-- Row 2: CID stored abroad is protected (FINMA 20*).
assert ClearDataStaysInSwitzerland { always clearDataStaysInSwitzerland }

-- Row 3: an owner answers for the data's whole life (FINMA 13*).
assert DataHasAnOwner { always dataHasAnOwner }

-- Row 5: an employee answers for outsourced work with CID (FINMA 50*).
assert ExternalUsersAreSupervised { always externalUsersAreSupervised }

-- Row 6: the bank knows where CID is stored (FINMA 15*).
assert InventoryIsComplete { always inventoryIsComplete }

-- No node abroad labels anything as CID, whatever it really holds (FINMA 20*).
assert NoCidLabelAbroad {
  always all n: Node | some labelledCid[n] implies n.country = Switzerland
}

-- The invariants of the Z specification, which its operations must keep.
assert InvariantsAreKept { always (dataInvariants and userInvariants) }
