package fuzzy

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/internal/answer"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// boxes are what the plugin reasons with.
const boxes = kb.LogicalBoxes | kb.FuzzyBox

// knowledge is a knowledge base as this plugin reads it.
type knowledge struct {
	// axioms are bare, and may have cuts or be kb.ForEvery.
	axioms  []kb.Term
	islands func() *island.Map
	// annotated has, for each axiom that was read from a degree annotation, the bare statement that bore it.
	annotated map[kb.Term]kb.Term
	// unread are the bare statements in Fuzzy OWL 2 notation that have no meaning here.
	unread []kb.Term
}

func read(request *plugins.Request) (*knowledge, error) {
	statements := request.Base.Statements(boxes)
	k := &knowledge{axioms: make([]kb.Term, 0, len(statements)), annotated: map[kb.Term]kb.Term{}}
	for _, statement := range statements {
		err := k.add(statement)
		if err == nil && statement.Box() == kb.FuzzyBox {
			err = checkAxiom(request, statement.Bare())
		}
		if err != nil {
			return nil, locate(request, statement.Bare(), err)
		}
	}
	slices.Sort(k.axioms)
	k.axioms = slices.Compact(k.axioms)
	k.islands = sync.OnceValue(func() *island.Map { return island.Split(k.axioms) })
	for _, statement := range request.Base.Statements(kb.AnnotationBox | kb.HeaderBox) {
		if bare := statement.Bare(); isFuzzyLabel(bare) {
			k.unread = append(k.unread, bare)
		}
	}
	return k, nil
}

var errNotLogical = errors.New("that is not a logical axiom")

// checkAxiom returns an error if a bare statement is not an axiom with valid cuts and a range for any n.
func checkAxiom(request *plugins.Request, axiom kb.Term) error {
	over := cuts.Degrees
	if axiom.Kind() == kb.ForEvery {
		if over, axiom = cuts.RangeOf(axiom), axiom.Arg(2).Bare(); over.IsEmpty() {
			return fmt.Errorf("the interval %v is empty", over)
		}
	} else if cuts.Varies(axiom) {
		return errors.New(`n has no range; add one, such as "for n in (0, 1]"`)
	}
	if axiom.Box()&boxes == 0 || axiom.Kind() == kb.ForEvery {
		return errNotLogical
	}
	return cuts.Check(request, axiom, over)
}

func locate(request *plugins.Request, statement kb.Term, err error) error {
	if origin := request.Origin(statement); origin != "" {
		return fmt.Errorf("%s: %s: %w", origin, request.Show(statement), err)
	}
	return fmt.Errorf("%s: %w", request.Show(statement), err)
}

func (k *knowledge) isCrisp() bool {
	return !slices.ContainsFunc(k.axioms, func(axiom kb.Term) bool { return axiom.Box() == kb.FuzzyBox })
}

func (k *knowledge) warnings(request *plugins.Request) []string {
	if len(k.unread) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s not reasoned with (only degrees of assertions about named classes and properties are): %s",
		answer.Count(len(k.unread), "statement in Fuzzy OWL 2 notation is", "statements in Fuzzy OWL 2 notation are"),
		answer.Some(request, k.unread))}
}
