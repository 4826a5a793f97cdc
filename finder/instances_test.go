package finder

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"cidcheck/internal/randomlogic"
	rel "cidcheck/relational"
)

// minimalLassos keeps the lassos that contain no other one of their length and loop.
func minimalLassos(p *rel.Problem, all []*rel.Instance) []*rel.Instance {
	contains := func(in, other *rel.Instance) bool {
		if in == other || len(in.States) != len(other.States) || in.Loop != other.Loop {
			return false
		}
		for i, state := range other.States {
			for _, r := range p.Bounds.Relations() {
				if !state[r].SubsetOf(in.States[i][r]) {
					return false
				}
			}
		}
		return true
	}
	return slices.DeleteFunc(slices.Clone(all), func(in *rel.Instance) bool {
		return slices.ContainsFunc(all, func(other *rel.Instance) bool { return contains(in, other) })
	})
}

func configuration(p *rel.Problem, in *rel.Instance) (text string) {
	for _, r := range p.Bounds.Relations() {
		if !r.Changes() {
			text += in.States[0][r].String()
		}
	}
	return text
}

func configurations(p *rel.Problem, instances []*rel.Instance) (texts []string) {
	for _, in := range instances {
		texts = append(texts, configuration(p, in))
	}
	slices.Sort(texts)
	return texts
}

func TestEachWayToVaryAgreesWithBruteForce(t *testing.T) {
	for seed := range seeds(40) {
		p := randomlogic.New(seed, randomlogic.Config{Atoms: 2, Open: 3, States: 3}).Problem()
		all := slices.Collect(randomlogic.Instances(p, false))

		for minimal, want := range map[bool][]*rel.Instance{false: all, true: minimalLassos(p, all)} {
			opts := Options{NoSymmetry: true, Minimal: minimal}
			got := enumerate(t, p, VaryAll, opts)
			require.Equal(t, slices.Compact(traces(p, want)), traces(p, got), "%v", describe{seed, p})

			got = enumerate(t, p, VaryConfiguration, opts)
			require.Equal(t, slices.Compact(configurations(p, want)), configurations(p, got), "%v", describe{seed, p})

			got = enumerate(t, p, VaryPath, opts)
			paths := slices.DeleteFunc(slices.Clone(want), func(in *rel.Instance) bool {
				return configuration(p, in) != configuration(p, got[0])
			})
			require.Equal(t, slices.Compact(traces(p, paths)), traces(p, got), "%v", describe{seed, p})
		}
	}
}

func TestMinimalPathsKeepTheirConfiguration(t *testing.T) {
	b := rel.NewBounds(rel.NewUniverse([]string{"a", "b"}, 0))
	keys, lent := rel.NewRelation("keys", 1), rel.NewVarRelation("lent", 1)
	b.Bound(keys, rel.TupleSet{}, b.Universe().All())
	b.Bound(lent, rel.TupleSet{}, b.Universe().All())
	p := &rel.Problem{
		Bounds: b, Facts: []rel.Formula{lent.In(keys.Expr).Always()}, Goal: lent.Some().Eventually(),
		Steps: rel.Steps{Min: 1, Max: 2},
	}

	// Whichever key the minimal configuration has, it is lent always, or in either state of either loop.
	assert.Len(t, enumerate(t, p, VaryPath, Options{Minimal: true}), 5)

	// A later path needs no key at all, so it is no minimal instance under the first configuration.
	p.Facts = nil
	p.Goal = rel.Or(rel.And(keys.Some(), lent.No().Always()), rel.And(lent.No(), lent.Prime().Some()))
	assert.Len(t, enumerate(t, p, VaryPath, Options{Minimal: true}), 1)
}
