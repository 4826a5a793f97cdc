package conform

import (
	"context"
	"errors"
	"slices"

	"cidcheck/internal/limits"
	"cidcheck/internal/source"
	"cidcheck/models/privacy/internal/messages"
	"cidcheck/models/privacy/internal/policy"
	"cidcheck/models/privacy/internal/proof"
	"cidcheck/models/privacy/internal/term"
)

// HashDoubts points out the rules on possession and links that hold only because nobody is taken to compute a hash.
// It checks privacy again with holders that do, and compares the outcome with the findings of Check.
func (c *Checker) HashDoubts(ctx context.Context, findings []*Finding) (source.Diagnostics, error) {
	cautious := *c
	cautious.recomputable = c.hashes()
	if len(cautious.recomputable) == 0 {
		return nil, nil
	}

	doubts := messages.For(c.policy.File)
	possible, err := cautious.Check(ctx, nil, Privacy)
	if _, overLimit := errors.AsType[*limits.Error](err); overLimit {
		// The findings are complete, so the search for a doubt must not lose them. The doubt takes only the error's
		// text, since one that wrapped the error would count as a refusal.
		doubts.Warnf(messages.RecomputedHash, c.policy.File.Place(0),
			"what recomputing hashes would give is not checked: %s", err.Error())
	} else if err != nil {
		return nil, err
	}

	for _, f := range without(possible, findings) {
		demand := f.Steps[len(f.Steps)-1]
		doubt := doubts.Warnf(messages.RecomputedHash, demand.Origin.Place, "%s", f.Summary)
		if doubt.Message != "" { // only a doubt that is shown is worth a pass over its derivation
			doubt.Message += " by recomputing " + recomputedIn(f.Steps[0])
			doubt.Hint = "use a salt that " + f.Entity + " lacks, as in Hash(data,salt), or allow this in the policy"
		}
	}
	return doubts.Warnings(), nil
}

// hashes lists each hash and MAC of the architecture once, the inner before the outer. A pseudonym is none, since only
// trusted knows how it is made.
func (c *Checker) hashes() []*term.Term {
	var all []*term.Term
	for _, action := range c.Architecture.Actions {
		walkData(action, func(t *term.Term) {
			if t.Kind == term.Hash || t.Kind == term.Mac {
				all = append(all, t)
			}
		})
	}
	slices.SortStableFunc(all, func(a, b *term.Term) int { return a.Size - b.Size })

	seen := map[string]bool{}
	return slices.DeleteFunc(all, func(t *term.Term) bool {
		isRepeat := seen[t.Text]
		seen[t.Text] = true
		return isRepeat
	})
}

// recomputedIn names the hashes that a derivation computes.
func recomputedIn(conclusion *proof.Step) string {
	var hashes []policy.Mention
	named := map[string]bool{}
	for _, step := range proof.Flatten(conclusion) {
		if step.Rule == proof.Recompute && !named[step.Term] {
			named[step.Term] = true
			hashes = append(hashes, policy.Mention{Name: term.Brief(step.Term)})
		}
	}
	if len(hashes) == 0 {
		// The hash only completes a compound of a unique type, which a derivation does not spell out.
		return "the hash in " + term.Brief(conclusion.UniqueBy)
	}
	return list(hashes)
}
