package finder

import (
	"cidcheck/sat"
	"cidcheck/translate"
)

// satisfiableWhole is satisfiable for a lazy encoding: it goes on until a model also meets the constraints that were
// put off. The longer the solver takes, the more of those are expanded without waiting for a model to break them.
func (v *solver) satisfiableWhole(encoding *translate.Encoding, assumptions ...sat.Lit) (bool, error) {
	s := v.search
	v.lazy = encoding
	defer func() { v.lazy = nil }()

	for {
		found, err := v.satisfiable(assumptions...)
		s.meter.size(encoding.Size())
		if !found || !encoding.Defers() {
			return found, err
		}

		resume := s.meter.interrupt("translate")
		refined, err := encoding.Refine(s.ctx)
		resume()
		if err != nil || !refined {
			return err == nil, err
		}
	}
}

// defers reports whether the question under way is about an encoding that lacks some constraints.
func (v *solver) defers() bool { return v.lazy != nil && v.lazy.Defers() }

// expand spends as much on the constraints that were put off as the solver has spent without them.
func (v *solver) expand() error {
	if !v.defers() {
		return nil
	}
	defer v.search.meter.interrupt("translate")()
	return v.lazy.Expand(v.search.ctx, v.work()/workPerGate)
}
