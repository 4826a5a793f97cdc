package finder

import (
	"errors"
	"iter"

	"cidcheck/internal/limits"
	"cidcheck/relational"
	"cidcheck/sat"
	"cidcheck/translate"
)

// sideline is another way to the answer, tried beside the main search. It runs as a coroutine, so that the two
// take turns by the work done, in the same way on every run.
type sideline struct {
	ratio   int64 // the main search does this many times its work
	solvers []*solver
	spent   int64 // work that no solver counts
	allowed int64
	yield   func(struct{}) bool
	resume  func() (struct{}, bool)
	cancel  func()
	outcome error // an answer, a failure, or nil if it has given up
}

var errStopped = errors.New("the sideline is no longer needed")

func newSideline(ratio int64, run func(*sideline) error) *sideline {
	line := &sideline{ratio: ratio}
	line.resume, line.cancel = iter.Pull(func(yield func(struct{}) bool) {
		line.yield = yield
		line.outcome = run(line)
		if _, tooLarge := errors.AsType[*limits.Error](line.outcome); tooLarge {
			line.outcome = nil
		}
	})
	return line
}

// advance runs the sideline until it has had its share of so much work, or has ended.
func (l *sideline) advance(mainWork int64) (running bool, err error) {
	l.allowed = mainWork / l.ratio
	_, running = l.resume()
	return running, l.outcome
}

func (l *sideline) stop() {
	if l != nil {
		l.cancel()
	}
}

// pause hands control back to the main search for as long as the sideline is ahead of its share.
func (l *sideline) pause() error {
	for l.work() >= l.allowed {
		if !l.yield(struct{}{}) {
			return errStopped
		}
	}
	return nil
}

func (l *sideline) work() int64 {
	total := l.spent
	for _, v := range l.solvers {
		total += v.work()
	}
	return total
}

func (l *sideline) adopt(v *solver) *solver {
	v.pause, l.solvers = l.pause, append(l.solvers, v)
	return v
}

// foundElsewhere is the outcome of a sideline that has a witness.
type foundElsewhere struct{ instance *relational.Instance }

func (*foundElsewhere) Error() string { return "a sideline has found a witness" }

// startUnbroken returns a sideline that looks for a static problem's witness without breaking symmetry, or nil.
// Breaking it shortens refutations, but leaves one witness of each kind, and can make a puzzle far harder.
func (s *search) startUnbroken(p *relational.Problem, plan *translate.Plan) *sideline {
	const ratio, headStart, perTuple = 10, 50_000, 200
	if p.Steps.Max > 0 || s.opts.NoSymmetry || s.opts.Solver != "" || s.conflicts != nil || !s.uses(unbroken) {
		return nil
	}
	return newSideline(ratio, func(line *sideline) error {
		line.spent = headStart + perTuple*int64(openTuples(plan.Bounds()))
		if err := line.pause(); err != nil {
			return err
		}
		free := *s
		free.opts.NoSymmetry = true
		plan, err := free.prepare(p)
		if err != nil {
			return err
		}
		v := line.adopt(s.embed(sat.Options{}))
		encoding, _, _, err := s.encodeLasso(plan, v, 1)
		if err != nil {
			return err
		}
		s.meter.enter("solve", 0)
		if found, err := v.satisfiable(); !found {
			return err
		}
		instance, err := encoding.Instance(s.ctx)
		if err != nil {
			return err
		}
		return &foundElsewhere{instance}
	})
}
