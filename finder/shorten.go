package finder

import (
	"context"
	"errors"
	"slices"

	"cidcheck/relational"
	"cidcheck/translate"
)

// The bounded search finds a shortest witness first. One that comes from a fair run, or from a smaller scope, has to be
// shortened afterwards.

// shorteningWork is what each way of shortening a witness may cost, beyond a quarter of what has been spent so far.
const shorteningWork = 10_000_000

// shorten makes a witness that comes from a fair run shorter, for as long as its work lasts.
func (s *search) shorten(p *relational.Problem, plan *translate.Plan, long Result) (Result, error) {
	long.States = max(long.States, p.Steps.Min-1)
	if len(long.Instance.States) <= long.States+1 {
		return long, nil
	}

	work := shorteningWork + s.meter.work/4
	long.Instance = s.within(work).withoutDetours(p, long.Instance)
	return s.within(work).orShorter(plan, long)
}

// orShorter tries the lengths between those that are ruled out and that of a witness. If time, work or room runs out,
// the witness stands.
func (s *search) orShorter(plan *translate.Plan, long Result) (Result, error) {
	steps := relational.Steps{Min: long.States + 1, Max: len(long.Instance.States) - 1}
	if steps.Min > steps.Max {
		return long, nil
	}

	shorter, err := s.unroll(plan, steps, false, nil)
	cutShort := errors.Is(err, ErrWork) || errors.Is(err, context.DeadlineExceeded) || isTooHard(err)
	if shorter.Verdict == Sat || err != nil && !cutShort {
		return shorter, err
	}
	long.States = max(long.States, shorter.States)
	long.MayBeShorter = shorter.Verdict != Unsat
	return long, nil
}

// withoutDetours cuts out each stretch that leads back to the state in which it began, if the rest is still a witness.
func (s *search) withoutDetours(p *relational.Problem, in *relational.Instance) *relational.Instance {
	whole, texts := p.Formula(), stateTexts(p.Bounds, in)
	for from := 0; from < len(in.States); from++ {
		// The state after the stem's last one, and after the loop's, is the loop's first.
		end := len(in.States)
		if from < in.Loop {
			end = in.Loop
		}
		length := 1 + slices.Index(append(slices.Clone(texts[from+1:end]), texts[in.Loop]), texts[from])
		if length == 0 || from == in.Loop && from+length == end {
			continue
		}

		cut := *in
		cut.States = slices.Delete(slices.Clone(in.States), from, from+length)
		if from < in.Loop {
			cut.Loop -= length
		}
		fold(p.Bounds, &cut, p.Steps.Min)
		if len(cut.States) >= len(in.States) {
			continue
		}

		evaluator := s.evaluatorOf(&cut)
		holds, err := evaluator.Holds(whole, 0)
		if holds && err == nil {
			in, texts = &cut, stateTexts(p.Bounds, &cut)
			from--
		}
		if s.charge(workPerEvaluation*evaluator.Work()) != nil || s.ctx.Err() != nil {
			break
		}
	}
	return in
}
