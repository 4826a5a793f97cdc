package governance

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"cidcheck/finder"
	"cidcheck/internal/limits"
	"cidcheck/internal/memory"
	"cidcheck/models/governance/internal/org"
	"cidcheck/models/governance/internal/reach"
)

// schema is the version of the JSON of a Result and of a Difference.
const schema = 1

// proofWork is how much a question about traces of any length may take, in the model finder's units of work, so that
// the same rules are proved on every machine. The rules share an allowance, but each gets at least a twentieth of it.
// A timeout takes its place.
func proofWork(rules int, timeout time.Duration) int64 {
	const allowance = 600_000_000
	if timeout > 0 {
		return 0
	}
	return allowance / int64(min(max(rules, 1), 20))
}

// Options tune an audit. The zero value looks only at today.
type Options struct {
	Steps   int           // the longest trace to look for
	Date    time.Time     // the day against which waivers are held; the zero value means today, or as in LoadOn
	Timeout time.Duration // for each rule, and for the repair; 0 means none
	Jobs    int           // rules to work on at once; 0 means 1
	Repair  bool

	// Record asks for the records that baselines and comparisons need. They take a search for each kind of user who
	// can come to break a rule.
	Record bool

	// Shard and Shards select every Shards-th of the rules and then the workflows, starting with number Shard, from 1.
	// What belongs to neither goes with shard 1. With Shards 0 the audit is whole.
	Shard, Shards int

	Solver  string // the name or path of an external DIMACS solver, for the traces
	Certify bool   // have an independent checker confirm the solver's part in each "no trace"

	// Progress is told the name of each rule as work on it starts, possibly from several goroutines.
	Progress func(rule string)
}

func (o Options) validate() error {
	switch {
	case o.Steps < 0:
		return errors.New("the number of steps may not be negative")
	case o.Shards != 0 && (o.Shard < 1 || o.Shard > o.Shards):
		return fmt.Errorf("there is no shard %d of %d", o.Shard, o.Shards)
	case o.Shards > 1 && o.Repair:
		return errors.New("a repair needs all the rules, so it cannot be made in shards")
	}
	return nil
}

// auditor is one run of Audit.
type auditor struct {
	*org.Staff
	options  Options
	waived   map[int]org.Set           // the users whose waiver is in force, for each value of org.Waiver.Rule
	lastDays map[int]map[string]string // of those waivers, by the user's name
	search   reach.Options
	standIns []standIn
}

// Audit finds who breaks each rule today, and how someone else could come to. A rule that runs out of time, or meets
// a limit, is marked Undecided; so are the remaining ones when ctx ends.
func Audit(ctx context.Context, p *Policy, options Options) (*Result, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	var err error
	options.Date, err = p.dayOfAudit(options.Date)
	if err != nil {
		return nil, err
	}

	a := &auditor{Staff: p.staff, options: options, waived: p.staff.Waived(options.Date)}
	a.lastDays = lastDays(a.Policy, options.Date)
	a.standIns = standIns(a.Policy)
	a.search = reach.Options{
		Steps:     options.Steps,
		Prove:     true,
		ProofWork: proofWork(len(a.Rules), options.Timeout),
		Finder:    finder.Options{Solver: options.Solver, Certify: options.Certify},
	}

	result, err := a.run(ctx)
	if err == nil && options.Repair {
		result.Repair = &Repair{}
		result.Repair.Undecided, err = a.inTime(ctx, func(ctx context.Context) error {
			*result.Repair = Repair{Withdraw: []Withdrawal{}, Tighten: []Tightening{}} // It may start afresh.
			return a.repair(ctx, result.Repair)
		})
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// inShard reports whether this run answers the rule of that index. The exclusive groups go with the first rule.
func (a *auditor) inShard(rule int) bool {
	return a.options.Shards == 0 || max(rule, 0)%a.options.Shards == a.options.Shard-1
}

// run answers the rules and workflows of this shard, several at a time, and then looks at the exclusive groups and the
// waivers.
func (a *auditor) run(ctx context.Context) (*Result, error) {
	rules := make([]RuleResult, len(a.Rules))
	var group errgroup.Group
	group.SetLimit(max(a.options.Jobs, 1))
	for i := range a.Rules {
		if a.inShard(i) {
			group.Go(func() error { return a.answer(ctx, i, &rules[i]) })
		}
	}
	workflows := make([]WorkflowResult, len(a.Workflows))
	for i := range a.Workflows {
		if index := a.WorkflowIndex(i); a.inShard(index) {
			group.Go(func() error { return a.answerWorkflow(ctx, index, &workflows[i]) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}

	population := a.population()
	result := &Result{
		Schema:     schema,
		Steps:      a.options.Steps,
		Size:       Size{Users: len(a.Users), Roles: population.Roles, Items: len(a.Items), Rules: len(a.Rules)},
		Date:       a.options.Date.Format(time.DateOnly),
		Population: population,
		NoChanges:  len(a.Moves) == 0,
		Rules:      slices.DeleteFunc(rules, func(r RuleResult) bool { return r.Name == "" }), // those of other shards
	}
	result.Size.Workflows = len(a.Workflows)
	result.Workflows = slices.DeleteFunc(workflows, func(w WorkflowResult) bool { return w.Name == "" })
	if a.inShard(org.ExclusiveIndex) {
		result.Exclusive = a.clashes()
		result.Contested = a.contested()
		if a.options.Record && len(a.Exclusive) > 0 {
			result.ExclusiveRecord = &Record{Asks: a.exclusiveQuestion()}
		}
	}
	for _, waiver := range a.Waivers {
		if a.inShard(waiver.Rule) {
			result.Waivers = append(result.Waivers, a.describeWaiver(ctx, waiver, result))
		}
	}
	return result, nil
}

func (a *auditor) population() Population {
	p := Population{Users: len(a.Users), LeftOut: maps.Clone(a.LeftOut)}
	for _, role := range a.Roles {
		if !role.Direct {
			p.Roles++
		}
	}
	return p
}

// inTime runs work under the timeout and the cap on memory, which may start it afresh.
// It turns the errors that leave a question open into a reason.
func (a *auditor) inTime(ctx context.Context, work func(context.Context) error) (undecided string, err error) {
	err = memory.Run(ctx, func(ctx context.Context) error {
		if a.options.Timeout > 0 {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, a.options.Timeout)
			defer cancel()
		}
		return work(ctx)
	})

	_, tooLarge := errors.AsType[*limits.Error](err)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time limit was reached", nil
	case errors.Is(err, context.Canceled):
		return "interrupted", nil
	case tooLarge || errors.Is(err, finder.ErrUndecided):
		return err.Error(), nil
	}
	return "", err
}

// answer fills in the result of one rule.
func (a *auditor) answer(ctx context.Context, index int, r *RuleResult) (err error) {
	rule, start := &a.Rules[index], time.Now()
	if a.options.Progress != nil {
		a.options.Progress(rule.Name)
	}

	unanswered := RuleResult{
		Name:        rule.Name,
		Duties:      rule.DutyNames(),
		People:      rule.People,
		Place:       placeOf(rule.Place),
		Level:       rule.Level,
		Description: rule.Description,
		Same:        rule.Same,
		Applicable:  !rule.Inapplicable,
		Unused:      rule.Unused,
		Today:       []string{},
		Deputies:    []Deputy{},
		Roles:       a.breakingRoles(rule),
	}

	if rule.Inapplicable {
		*r = unanswered
		if a.options.Record {
			r.Record = &Record{Asks: a.question(index)}
		}
		return nil
	}

	r.Undecided, err = a.inTime(ctx, func(ctx context.Context) error {
		*r = unanswered
		today, err := a.today(ctx, index, r)
		if err == nil {
			r.Deputies, err = a.deputies(ctx, index, today)
		}
		if err == nil && (rule.People == 2 || len(today) == 0) {
			err = a.findTrace(ctx, rule, today, r)
		}
		if err == nil && a.options.Record {
			r.Record, err = a.recordOf(ctx, index, r)
		}
		return err
	})
	if a.options.Record && r.Record == nil {
		r.Record = a.undecidedRecord(index)
	}
	r.Seconds = time.Since(start).Round(time.Microsecond).Seconds()
	if err != nil {
		return fmt.Errorf("rule %s: %w", rule.Name, err)
	}
	return nil
}

// findTrace fills in how someone who does not break the rule today could come to.
func (a *auditor) findTrace(ctx context.Context, rule *org.Rule, today org.Set, r *RuleResult) error {
	answer, err := reach.Search(ctx, a.Staff, rule, today, a.search)
	r.Proved = answer.Proved
	r.Longer = answer.Longer

	for _, step := range answer.Trace {
		move := a.Moves[step.Move]
		r.Trace = append(r.Trace, Step{
			Action: string(move.Action), By: a.Users[step.Actor].Name, User: a.Users[step.User].Name,
			Role: a.Roles[move.Role].Name, As: a.Roles[move.By].Name, Place: placeOf(move.Place),
		})
	}
	r.After = a.reasons(answer.After, answer.Group, rule)
	return err
}
