package fuzzy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/horn"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/zadeh"
	"github.com/kbctl/kbctl/plugins/internal/island"
)

// boxes are what the plugin reasons with.
const boxes = kb.LogicalBoxes | kb.FuzzyBox

// knowledge is a knowledge base as this plugin reads it.
type knowledge struct {
	// axioms are bare, and may have cuts or be kb.ForEvery. The theory says how to read those without cuts.
	axioms []kb.Term
	theory *zadeh.Theory
	// sources has the bare statement behind each axiom whose numbers were rewritten.
	sources map[kb.Term]kb.Term
	islands func() *island.Map
	// least is the least model of all the axioms, if the chase finds one.
	least func() *horn.Model
}

func read(ctx context.Context, request *plugins.Request) (*knowledge, error) {
	theory, axioms, sources, fault := zadeh.Read(request.Base)
	if fault != nil {
		return nil, locate(request, fault.Statement, fault.Cause)
	}
	k := &knowledge{axioms: axioms, theory: theory, sources: sources}
	for _, axiom := range axioms {
		if axiom.Box() != kb.FuzzyBox {
			continue
		}
		if err := checkAxiom(request, axiom); err != nil {
			return nil, locate(request, k.source(axiom), err)
		}
	}
	k.islands = sync.OnceValue(func() *island.Map {
		islands := island.Split(axioms)
		for _, d := range theory.Definitions {
			islands.Tied = islands.Tied || slices.ContainsFunc(d.Uses(), island.Ties)
		}
		return islands
	})
	k.least = sync.OnceValue(func() *horn.Model { return horn.Least(ctx, theory, axioms) })
	return k, nil
}

func (k *knowledge) source(axiom kb.Term) kb.Term { return cmp.Or(k.sources[axiom], axiom) }

// asRead returns the request with its data as they are reasoned with, so that no fuzzy datatype is taken for an unknown one.
func (k *knowledge) asRead(request *plugins.Request) *plugins.Request {
	var change kb.Change
	for name := range k.theory.Definitions {
		if name.Kind() == kb.Datatype {
			change.Added = append(change.Added, kb.New(kb.DatatypeDefinition, name, zadeh.Real))
		}
	}
	if len(change.Added) == 0 {
		return request
	}
	change.Added, change.Removed = append(change.Added, k.axioms...), request.Base.Statements(boxes)
	read := *request
	read.Base = request.Base.Apply(change)
	return &read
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
	return !k.theory.IsFuzzyOWL() && !slices.ContainsFunc(k.axioms, func(axiom kb.Term) bool { return axiom.Box() == kb.FuzzyBox })
}
