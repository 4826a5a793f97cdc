/*
 * What an operation shows to a user, and the four requirements on that. Rows
 * are those of the paper's table of requirements.
 */
module access

open state

abstract sig Request {}
one sig SingleRead, BulkRead, ListRequest extends Request {}

-- The output of the latest operation, with the inputs that it answers.
one sig Output {
  -- @background
  var request: lone Request,
  -- @background
  var reader: lone User,
  -- The country that the reader is in.
  -- @background
  var location: lone Country,
  -- @background
  var source: lone Node,
  -- The paper's contentOutput!, with the attribute of each value.
  -- @output
  -- @story shows {2} = {3}
  var shown: Attribute -> lone Content,
  -- The paper's BulkCIDAccessUsersList!.
  -- @output
  -- @story lists {2}
  var listed: set User
}

-- The attributes that the latest operation showed a user unprotected.
fun seenInTheClear[u: User]: set Attribute { (reader.u).shown.(Content - XXXXX) }

-- The user who has just read in bulk, if any.
fun bulkReader: lone User { (request.BulkRead).reader }

-- A user is shown only what one of their roles covers.
-- @story {u} has read {a} without a role that covers it.
pred accessNeedsARole {
  all u: Output.reader, a: Output.shown.Content |
    u in bulkReader implies some u.roles & BulkRole else a in u.roles.grants
}

-- A user abroad sees CID only in protected form.
-- @story {u} is outside Switzerland and has read {a} in the clear.
pred clearDataIsNotShownAbroad {
  all u: Output.reader, a: cid | a in seenInTheClear[u] implies Output.location = Switzerland
}

-- Every bulk read of clear CID is in the log.
-- @story {u} has read {a} in bulk from {n}, and the log does not say so.
pred bulkAccessIsLogged {
  all u: bulkReader, n: Output.source, a: cid | a in seenInTheClear[u] implies n in u.bulkLog
}

-- The list of bulk CID users names everyone who reads clear CID in bulk.
pred bulkUsersAreListed { bulkReadersQualify and listIsExact }

-- @story {u} has read {a} in bulk, and is not on the list of bulk CID users.
pred bulkReadersQualify {
  all u: bulkReader, a: cid | a in seenInTheClear[u] implies u in bulkCidUsers
}

-- @story The list of bulk CID users is wrong about {u}.
pred listIsExact {
  Output.request = ListRequest implies
    (all u: User | u in Output.listed iff u in bulkCidUsers)
}

-- Row 4: access rights follow from roles (FINMA 22*).
assert AccessNeedsARole { always accessNeedsARole }

-- Row 7: CID read from abroad is protected (FINMA 20*).
assert ClearDataIsNotShownAbroad { always clearDataIsNotShownAbroad }

-- Row 8: bulk access to CID is recorded (FINMA 40*).
assert BulkAccessIsLogged { always bulkAccessIsLogged }

-- Row 9: the bank can list the users with bulk access to CID (FINMA 34*).
assert BulkUsersAreListed { always bulkUsersAreListed }
