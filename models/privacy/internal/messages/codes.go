package messages

import "cidcheck/internal/source"

// The errors that only these files can have. The other errors have the codes that all readers share.
var (
	SwappedFiles = source.NewCode("swapped-files", "a policy is given where an architecture belongs, or the reverse")
	TimeCycle    = source.NewCode("time-cycle", "the BEFORE lines put an instant before itself")
)

// The plain warnings. What they point to cannot hide a finding.
var (
	UnknownVerb      = source.NewCode("unknown-verb", "a purpose starts with a word that is no action")
	Contradiction    = source.NewCode("contradictory-link", "a link is both allowed and forbidden")
	UnusedInstant    = source.NewCode("unused-instant", "a BEFORE line names an instant at which nothing happens")
	UncountedConsent = source.NewCode("uncounted-consent", "a consent is not received by the service provider")
	NoDelay          = source.NewCode("no-delay", "a deletion states no delay, so it meets no rule")
)

// The doubts. With any of these, an architecture can conform though the system that was meant does not.
var (
	NoActions         = source.NewDoubt("no-actions", "the architecture has no actions")
	NoDataTypes       = source.NewDoubt("no-data-types", "the privacy policy declares no data types")
	UndeclaredType    = source.NewDoubt("undeclared-type", "the privacy policy does not declare a type that is used")
	UndeclaredEntity  = source.NewDoubt("undeclared-entity", "the privacy policy does not declare an entity in use")
	NearMissRecord    = source.NewDoubt("near-miss-record", "a record is almost, but not, of a declared type")
	NotACiphertext    = source.NewDoubt("not-a-ciphertext", "a term that looks like encryption is an ordinary record")
	KeyNeverHeld      = source.NewDoubt("key-never-held", "no action gives anyone the key of a ciphertext")
	ReadAsNo          = source.NewDoubt("read-as-no", "a flag in a .pol file is neither yes nor no, and counts as no")
	AttackerUnchecked = source.NewDoubt("attacker-unchecked", "att acts or has a ban, and no attacker is chosen")
	AttackerOutside   = source.NewDoubt("attacker-outside", "an insider attacker has access to no entity")
	HashedIdentifier  = source.NewDoubt("hashed-identifier", "a ban holds only if ds or a hashed value is not unique")
	RecomputedHash    = source.NewDoubt("recomputed-hash", "a rule holds only if nobody computes a hash from its inputs")
	MinutesOrMonths   = source.NewDoubt("minutes-or-months", "a deletion is in time only because M means minutes")
)
