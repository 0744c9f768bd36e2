// Package anonymous matches the anonymous individuals of two versions, whose labels mean nothing.
package anonymous

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Align returns next with its anonymous individuals labelled as in old, wherever the two say the same of them.
// The labels mean nothing, and other tools write new ones each time they save.
func Align(old, next *kb.Base) *kb.Base {
	change := old.Diff(next)
	if !slices.ContainsFunc(change.Removed, source.HasAnonymous) || !slices.ContainsFunc(change.Added, source.HasAnonymous) {
		return next
	}
	gone := map[string][]cluster{}
	for _, c := range clustersOf(old) {
		shape := c.shape()
		gone[shape] = append(gone[shape], c)
	}
	var relabel kb.Change
	var kept, restored []kb.Term
	for _, c := range clustersOf(next) {
		shape := c.shape()
		twins := gone[shape]
		if len(twins) == 0 {
			kept = append(kept, c.individuals()...)
			continue
		}
		// A cluster that is in both versions stays itself.
		i := max(0, slices.IndexFunc(twins, func(twin cluster) bool { return slices.Equal(twin, c) }))
		relabel.Added, relabel.Removed = append(relabel.Added, twins[i]...), append(relabel.Removed, c...)
		restored, gone[shape] = append(restored, twins[i].individuals()...), slices.Delete(twins, i, i+1)
	}
	var taken kb.Set
	for _, individual := range kept {
		taken.Add(individual)
	}
	if slices.ContainsFunc(restored, taken.Has) { // two individuals would become one
		return next
	}
	return next.Apply(relabel)
}

// A cluster is the statements about anonymous individuals that are linked to one another.
type cluster []kb.Term

func anonymousIn(statement kb.Term) (found []kb.Term) {
	statement.Walk(func(t kb.Term) bool {
		if t.Kind() == kb.AnonymousIndividual {
			found = append(found, t)
		}
		return true
	})
	return found
}

func mentionsOf(statements []kb.Term) map[kb.Term][]kb.Term {
	mentions := map[kb.Term][]kb.Term{}
	for _, s := range statements {
		for _, individual := range anonymousIn(s) {
			mentions[individual] = append(mentions[individual], s)
		}
	}
	return mentions
}

func (c cluster) individuals() []kb.Term {
	return slices.SortedFunc(maps.Keys(mentionsOf(c)), kb.Compare)
}

func clustersOf(base *kb.Base) (clusters []cluster) {
	statements := slices.DeleteFunc(base.Statements(kb.AllBoxes), func(s kb.Term) bool { return !source.HasAnonymous(s) })
	slices.SortFunc(statements, kb.Compare)
	mentions := mentionsOf(statements)
	var seen kb.Set
	for _, s := range statements {
		if !seen.Add(s) {
			continue
		}
		c := cluster{s}
		for i := 0; i < len(c); i++ {
			for _, individual := range anonymousIn(c[i]) {
				if seen.Add(individual) {
					c = append(c, slices.DeleteFunc(slices.Clone(mentions[individual]), func(s kb.Term) bool { return !seen.Add(s) })...)
				}
			}
		}
		clusters = append(clusters, c)
	}
	return clusters
}

// shape returns the cluster in words, with each individual labelled by what surrounds it, so equal shapes differ
// in labels only. Labels are refined until all differ; a cluster that takes too long for that keeps its own.
func (c cluster) shape() string {
	const budget = 200_000
	mentions, individuals := mentionsOf(c), c.individuals()
	labels := map[kb.Term]string{}
	for work, distinct := 0, 1; distinct < len(individuals); work += len(c) {
		if work > budget {
			return "as labelled " + wording(c, kb.Term.Text)
		}
		refined, holders := map[kb.Term]string{}, map[string][]kb.Term{}
		for _, self := range individuals {
			hash := sha256.Sum256([]byte(labels[self] + wording(mentions[self], func(t kb.Term) string { return fmt.Sprint(labels[t], t == self) })))
			refined[self] = hex.EncodeToString(hash[:12])
			holders[refined[self]] = append(holders[refined[self]], self)
		}
		if labels = refined; len(holders) > distinct {
			distinct = len(holders)
			continue
		}
		// Nothing tells the rest apart, so one is chosen.
		maps.DeleteFunc(holders, func(_ string, tied []kb.Term) bool { return len(tied) == 1 })
		labels[holders[slices.Min(slices.Collect(maps.Keys(holders)))][0]] += "chosen"
		distinct++
	}
	return wording(c, func(t kb.Term) string { return labels[t] })
}

// wording returns statements as sorted text, with other labels for the anonymous individuals.
func wording(statements []kb.Term, label func(kb.Term) string) string {
	var relabel func(kb.Term) kb.Term
	relabel = func(t kb.Term) kb.Term {
		if t.Kind() == kb.AnonymousIndividual {
			return kb.Leaf(kb.AnonymousIndividual, "x"+label(t))
		}
		return t.Map(relabel)
	}
	lines := make([]string, len(statements))
	for i, s := range statements {
		lines[i] = relabel(s).String()
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}
