package governance

import "slices"

// WorkflowResult says whether a workflow can be staffed, and whether its log keeps to it.
type WorkflowResult struct {
	Name        string       `json:"name"`
	Steps       []string     `json:"steps"`
	Constraints []Constraint `json:"constraints,omitempty"`
	Place       Place        `json:"place"`

	// Staffed is nil in a policy without roles, and where Undecided says why.
	Staffed *bool `json:"staffed"`
	// Plan gives the user of each step, or is nil. Unless Fewest is nil, it needs the fewest people.
	Plan map[string]string `json:"plan"`
	// Fewest is the least number of users in a plan, and KeyPeople every user whose absence alone leaves no plan.
	// Each is nil without a plan, and where Undecided says why.
	Fewest    *int     `json:"fewest"`
	KeyPeople []string `json:"key_people"`

	// Vacant is the steps that nobody can do. If there are none and yet no plan, Conflict is constraints that leave
	// none. Unless Undecided says otherwise, the others would leave a plan without any one of them.
	Vacant   []string     `json:"vacant,omitempty"`
	Conflict []Constraint `json:"conflict,omitempty"`

	// Undecided says why the members above are not all answered. What they list is still true.
	Undecided string `json:"undecided,omitempty"`
	// Record is nil unless Options.Record is set, and in a policy without roles.
	Record *Record `json:"record,omitempty"`

	// Log is nil for a workflow without one.
	Log *LogResult `json:"log"`

	Seconds float64 `json:"seconds"`
}

// IsUnstaffed reports whether the workflow is known to have no plan.
func (w *WorkflowResult) IsUnstaffed() bool { return w.Staffed != nil && !*w.Staffed }

// Fails reports whether the workflow has no plan, or a breach that no waiver covers.
func (w *WorkflowResult) Fails() bool { return w.IsUnstaffed() || w.Log != nil && w.Log.Fails() }

// Constraint is one rule of a workflow.
type Constraint struct {
	Rule   string   `json:"rule"` // "different", "same", "at_most" or "one_team"
	Steps  []string `json:"steps"`
	People int      `json:"people,omitempty"` // of at_most
	Teams  []string `json:"teams,omitempty"`  // of one_team
	Place  Place    `json:"place"`
}

// LogResult is what an event log shows of one workflow. Cases come in order of name.
type LogResult struct {
	File   string `json:"file"`
	Cases  int    `json:"cases"`  // in the whole file
	Events int    `json:"events"` // likewise

	// Unknown counts UnknownCases: those that may breach a constraint through an event without a user or, for
	// one_team, by someone who is not a user today.
	Unknown      int      `json:"unknown"`
	UnknownCases []string `json:"unknown_cases,omitempty"`
	Breaches     []Breach `json:"breaches"`
	// Unauthorised is who did a step that they cannot do today. It is empty in a policy without roles.
	Unauthorised []Unauthorised `json:"unauthorised,omitempty"`

	// Undecided says why the cases were not checked.
	Undecided string `json:"undecided,omitempty"`
	// Record is nil unless Options.Record is set.
	Record *Record `json:"record,omitempty"`
}

// Fails reports whether there is a breach that no waiver covers.
func (l *LogResult) Fails() bool {
	return slices.ContainsFunc(l.Breaches, func(b Breach) bool { return !b.Waived })
}

// Breach is a constraint that one case does not keep to.
type Breach struct {
	Case string `json:"case"`
	Constraint
	// Users did two steps that must differ, or are all who took part where they are too many or share no team.
	Users []string `json:"users"`
	// Events has the first event in which each of them did each step, in the order of the log.
	Events []Event `json:"events"`
	// Waived says that there would be no breach without the users who have a waiver in force.
	Waived bool `json:"waived,omitempty"`
}

// Event says who did a step.
type Event struct {
	Step string `json:"step"`
	User string `json:"user"`
	Time string `json:"time,omitempty"` // as the log writes it
	Line int    `json:"line"`           // in the log, unpacked
}

// Unauthorised is a user who did a step in so many cases, and cannot do it today.
type Unauthorised struct {
	User  string `json:"user"`
	Step  string `json:"step"`
	Cases int    `json:"cases"`
}

// Deputy is a user who breaks a rule only while standing in for another.
type Deputy struct {
	User    string   `json:"user"`
	For     string   `json:"for"`
	Reasons []Reason `json:"reasons,omitempty"` // Borrowed marks the roles of the user who is away
	Waived  bool     `json:"waived,omitempty"`
	Place   Place    `json:"place"` // of the arrangement
}
