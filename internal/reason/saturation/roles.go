package saturation

import (
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
)

type roleID int32

// A role is an object or data property. The inverse of a property is an unrelated role here;
// index.role makes sure that no answer rests on that.
type role struct {
	term   kb.Term  // zero for the inner part of a long chain
	supers []roleID // sorted; reflexive and transitive once the hierarchy is closed
	ranges []kb.Term
	// then()[s] lists the roles that this one followed by s implies. It is nil if no chain starts with this one.
	// The table is made at first use, since one transitive role with n sub-roles has n² entries.
	then func() map[roleID][]roleID
}

// A chain says that first followed by second implies whole.
type chain struct{ first, second, whole roleID }

type hierarchy struct {
	roles  []role
	roleOf map[kb.Term]roleID
	chains []chain
}

func (h *hierarchy) newRole(term kb.Term) roleID {
	id := roleID(len(h.roles))
	h.roles = append(h.roles, role{term: term, supers: []roleID{id}})
	return id
}

func (h *hierarchy) implies(sub, super roleID) bool {
	if sub == super {
		return true
	}
	_, found := slices.BinarySearch(h.roles[sub].supers, super)
	return found
}

// include records that a path along the given roles implies super.
func (h *hierarchy) include(path []roleID, super roleID) {
	for len(path) > 2 {
		inner := h.newRole(0)
		h.chains = append(h.chains, chain{path[0], path[1], inner})
		path = append([]roleID{inner}, path[2:]...)
	}
	if len(path) == 2 {
		h.chains = append(h.chains, chain{path[0], path[1], super})
	} else {
		h.roles[path[0]].supers = append(h.roles[path[0]].supers, super)
	}
}

// close hands super-roles, ranges and chains down to sub-roles.
func (h *hierarchy) close() {
	told := slices.Clone(h.roles)
	subs := make([][]roleID, len(h.roles))
	reachedBy := make([]roleID, len(h.roles))
	for i := range h.roles {
		id, r := roleID(i), &h.roles[i]
		r.supers, r.ranges = []roleID{id}, nil
		reachedBy[id] = id + 1
		for next := 0; next < len(r.supers); next++ {
			super := r.supers[next]
			subs[super] = append(subs[super], id)
			r.ranges = append(r.ranges, told[super].ranges...)
			for _, above := range told[super].supers {
				if reachedBy[above] != id+1 {
					reachedBy[above] = id + 1
					r.supers = append(r.supers, above)
				}
			}
		}
		slices.Sort(r.supers)
	}
	starting := make([][]chain, len(h.roles))
	for _, c := range h.chains {
		for _, first := range subs[c.first] {
			starting[first] = append(starting[first], c)
		}
	}
	closed := &hierarchy{roles: h.roles}
	for i, chains := range starting {
		if len(chains) > 0 {
			h.roles[i].then = sync.OnceValue(func() map[roleID][]roleID { return closed.compose(chains, subs) })
		}
	}
}

// compose returns what some chains imply for each role that can be their second step, keeping only the most specific roles.
func (h *hierarchy) compose(chains []chain, subs [][]roleID) map[roleID][]roleID {
	then := map[roleID][]roleID{}
	for _, c := range chains {
		for _, second := range subs[c.second] {
			if known := then[second]; !slices.ContainsFunc(known, func(k roleID) bool { return h.implies(k, c.whole) }) {
				then[second] = append(slices.DeleteFunc(known, func(k roleID) bool { return h.implies(c.whole, k) }), c.whole)
			}
		}
	}
	return then
}
