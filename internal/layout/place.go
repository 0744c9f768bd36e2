package layout

import (
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// Place says which module each statement of a patch belongs to, by marking it as imported from there. An addition
// goes to the own module that defines its subject, and a removal to every own module that states it, with annotations
// or without. Nothing goes to an upstream file. The base is the whole content of the files, whose Data is not needed.
func Place(files []File, base *kb.Base, patch kb.Change) kb.Change {
	own := map[string]bool{"": true}
	for _, f := range files {
		own[f.ImportedAs] = f.ImportedAs == "" || !f.Upstream
	}
	about := map[string][]kb.Term{}
	for _, s := range slices.Concat(patch.Added, patch.Removed) {
		about[source.Subject(s).Text()] = nil
	}
	for _, s := range base.Statements(kb.AllBoxes &^ (kb.PrefixBox | kb.HeaderBox)) {
		subject := source.Subject(s).Text()
		if others, ok := about[subject]; ok {
			about[subject] = append(others, s)
		}
	}
	var placed kb.Change
	for _, s := range patch.Removed {
		placed.Removed = append(placed.Removed, stating(about[source.Subject(s).Text()], s, own)...)
	}
	replaced := map[string][]kb.Term{}
	for _, s := range placed.Removed {
		replaced[source.Subject(s).Text()] = append(replaced[source.Subject(s).Text()], s)
	}
	for _, s := range patch.Added {
		subject := source.Subject(s).Text()
		if module := home(s, about[subject], replaced[subject], own); module != "" {
			s = kb.New(kb.Imported, kb.Leaf(kb.IRI, module), s)
		}
		placed.Added = append(placed.Added, s)
	}
	return placed
}

// moduleOf returns the IRI under which a statement was imported, or "", and the statement as its file has it.
func moduleOf(statement kb.Term) (module string, own kb.Term) {
	if statement.Kind() == kb.Imported {
		return statement.Arg(0).Text(), statement.Arg(1)
	}
	return "", statement
}

// stating returns the candidates in own modules that a removal means, or else the removal itself.
func stating(candidates []kb.Term, removal kb.Term, own map[string]bool) (found []kb.Term) {
	for _, s := range candidates {
		if module, inner := moduleOf(s); own[module] && (inner == removal || inner.Kind() == kb.Annotated && inner.Bare() == removal) {
			found = append(found, s)
		}
	}
	if found == nil {
		return []kb.Term{removal}
	}
	return found
}

// home returns the own module for an addition, given what is said of its subject and what the patch removes of that.
// The label of an anonymous individual means nothing in another file, so statements with one are never moved.
func home(addition kb.Term, about, replaced []kb.Term, own map[string]bool) string {
	if addition.Kind() == kb.Imported || source.HasAnonymous(addition) {
		return ""
	}
	claims := map[string]int{}
	for _, s := range about {
		switch module, inner := moduleOf(s); {
		case inner == addition && own[module]:
			claims[module] = stated
		case source.Subject(addition) == 0:
		case own[module] && slices.Contains(replaced, s) && isLike(s, addition):
			claims[module] = max(claims[module], replaces)
		case s.Box() == kb.LabelBox:
			claims[module] = max(claims[module], labels)
		case s.Box() != kb.DeclarationBox:
			claims[module] = max(claims[module], describes)
		default:
			claims[module] = max(claims[module], declares)
		}
	}
	best := ""
	for module, claim := range claims {
		if tie := claim == claims[best]; claim > claims[best] || tie && best != "" && (!own[module] || own[best] && module < best) {
			best = module
		}
	}
	if !own[best] {
		return ""
	}
	return best
}

// The claims that a module can have to an addition, from the weakest. Protégé declares a term in every module that uses it.
const (
	declares = iota + 1
	describes
	labels
	replaces
	stated
)

// isLike reports whether two statements are of one kind and, if they are annotations, of one property.
func isLike(a, b kb.Term) bool {
	a, b = a.Bare(), b.Bare()
	return a.Kind() == b.Kind() && (a.Kind() != kb.AnnotationAssertion || a.Arg(0) == b.Arg(0))
}
