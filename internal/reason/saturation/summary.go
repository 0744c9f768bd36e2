package saturation

import (
	"encoding/binary"
	"slices"

	"github.com/kbctl/kbctl/kb"
)

// Summary stands for what successors of the given descriptions tell their ancestors, beyond what the restriction
// itself does. It is empty if that is nothing, and successors with equal summaries can take each other's place.
func (x *Describer) Summary(r Restriction, successors ...Description) string {
	var key []byte
	roles := x.arrivals(x.engine.concepts[r].role)
	if roles == nil || slices.ContainsFunc(successors, func(d Description) bool { return !x.IsHorn(d) }) {
		roles = nil
		for _, d := range successors {
			key = binary.AppendUvarint(key, uint64(d))
		}
	}
	for _, role := range roles {
		var links []Description
		for _, d := range successors {
			links = append(links, x.link(role, d))
		}
		plain := x.link(role, x.Filler(r))
		var news []conceptID
		for id := range x.node(x.And(plain, links...)).subsumers.all {
			if x.engine.concepts[id].term != 0 && !x.node(plain).subsumers.has(id) {
				news = append(news, id)
			}
		}
		slices.Sort(news)
		for _, id := range news {
			key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(role)), uint64(id))
		}
	}
	return string(key)
}

// arrivals returns the roles by which ancestors can be linked to a successor by r. It is nil if what follows from
// those links is not all that they can learn: through a chain that starts further down, or in a check of the model.
func (x *Describer) arrivals(r roleID) []roleID {
	roles, known := x.arrivalsOf[r]
	if known {
		return roles
	}
	e := x.engine
	roles = e.closure(r, func(last roleID, whole func(roleID)) {
		for first := range e.roles {
			for _, t := range e.roles[first].wholes()[last] {
				whole(t)
			}
		}
	})
	if slices.ContainsFunc(roles, e.outgrows) || slices.ContainsFunc(e.concepts, e.checksSuccessors) {
		roles = nil
	}
	x.arrivalsOf[r] = roles
	return roles
}

// wholes is the table of then, also for a role that starts no chain.
func (r *role) wholes() map[roleID][]roleID {
	if r.then == nil {
		return nil
	}
	return r.then()
}

// outgrows reports whether a path that starts with r can continue a chain that r alone cannot.
func (h *hierarchy) outgrows(r roleID) bool {
	longer := h.closure(r, func(first roleID, whole func(roleID)) {
		for _, wholes := range h.roles[first].wholes() {
			for _, t := range wholes {
				whole(t)
			}
		}
	})
	return slices.ContainsFunc(h.roles, func(before role) bool {
		return slices.ContainsFunc(longer, func(t roleID) bool { return !h.subsumesAll(before.wholes()[r], before.wholes()[t]) })
	})
}

// subsumesAll reports whether each of the wanted roles is implied by one of the given.
func (h *hierarchy) subsumesAll(given, wanted []roleID) bool {
	return !slices.ContainsFunc(wanted, func(w roleID) bool {
		return !slices.ContainsFunc(given, func(g roleID) bool { return h.implies(g, w) })
	})
}

// closure returns a role and all that it leads to.
func (h *hierarchy) closure(r roleID, next func(from roleID, to func(roleID))) []roleID {
	roles := []roleID{r}
	for i := 0; i < len(roles); i++ {
		next(roles[i], func(t roleID) {
			if !slices.Contains(roles, t) {
				roles = append(roles, t)
			}
		})
	}
	return roles
}

func (x *index) checksSuccessors(c concept) bool {
	return c.check && c.term != 0 && !x.isRefuted(c.term) &&
		slices.ContainsFunc(kb.Signature(c.term), func(name kb.Term) bool { return name.Kind() == kb.ObjectProperty })
}

// isRefuted reports whether a class is a complement that leads to a contradiction wherever it is false in the model.
func (x *index) isRefuted(c kb.Term) bool {
	return c.Kind() == kb.ObjectComplementOf && x.concepts[x.conceptOf.get(c.Arg(0))].exact
}
