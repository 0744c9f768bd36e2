// Package algebra is what a query or an update means, with its abbreviations expanded: the algebra of section 18 of SPARQL 1.1,
// but with each group kept as a list, so that a planner can reorder it.
package algebra

import (
	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Form is what a request gives.
type Form int

// The forms.
const (
	SelectForm Form = iota
	AskForm
	ConstructForm
	DescribeForm
	UpdateForm
)

func (f Form) String() string {
	return [...]string{"SELECT", "ASK", "CONSTRUCT", "DESCRIBE", "update"}[f]
}

// A Request is a query or an update.
type Request struct {
	Form       Form
	Select     *Select  // the solutions of any query
	From       *Dataset // nil for the dataset as it is
	Template   []Quad   // of CONSTRUCT
	Described  []Node
	Operations []Operation

	// Variables has the name of each Var. Blank nodes and what the translation adds have none.
	Variables []string
	Prefixes  source.Prefixes
	File      *source.File
}

// A Dataset is chosen by FROM and FROM NAMED, or by USING and USING NAMED.
type Dataset struct{ Default, Named []term.Term }

// A Var is the number of a variable in its request, from 1.
type Var int

// A Node is a variable, or else a term.
type Node struct {
	Var  Var
	Term term.Term
}

// A Quad is a triple of a template. Its blank nodes are new for each solution, and the zero Node is the default graph.
type Quad struct {
	Triple
	Graph Node
}

// A Pattern is an element of a [Group].
type Pattern interface{ pattern() }

type (
	// A Group joins its elements from left to right, and then filters the solutions.
	Group struct {
		Elements []Pattern
		Filters  []Expression
	}
	// A Triple is a subject, a predicate and an object.
	Triple [3]Node
	// A Reach is a property path that no joins and unions of triples can replace.
	Reach struct {
		Subject, Object Node
		Path            *Path
	}
	// A Union has the solutions of all its branches.
	Union struct{ Branches []*Group }
	// An Optional is a left join, whose condition is the filters of its group.
	Optional struct{ Group *Group }
	// A Minus removes the solutions that agree with one of its group, and share a variable with it.
	Minus struct{ Group *Group }
	// A Graph matches its group in a named graph.
	Graph struct {
		Name  Node
		Group *Group
	}
	// A Bind extends each solution, unless its expression is in error.
	Bind struct {
		Var        Var
		Expression Expression
	}
	// Values are solutions written out. UNDEF is the zero term.
	Values struct {
		Vars []Var
		Rows [][]term.Term
	}
	// A Select is a query or subquery. Its fields apply in their order.
	Select struct {
		Where      *Group
		Grouped    bool
		GroupBy    []Bind
		Aggregates []Aggregate
		Having     []Expression
		Values     *Values // only if grouped; otherwise they are part of Where
		Binds      []Bind
		OrderBy    []Order
		Projection []Var
		Distinct   bool
		Offset     int
		Limit      int // negative for none
	}
)

func (*Group) pattern()    {}
func (*Triple) pattern()   {}
func (*Reach) pattern()    {}
func (*Union) pattern()    {}
func (*Optional) pattern() {}
func (*Minus) pattern()    {}
func (*Graph) pattern()    {}
func (*Bind) pattern()     {}
func (*Values) pattern()   {}
func (*Select) pattern()   {}

// An Aggregate binds a variable of its own for each group.
type Aggregate struct {
	Var        Var
	Function   string // in upper case
	Distinct   bool
	Expression Expression // nil for COUNT(*)
	Separator  string
}

// An Order is a key of ORDER BY.
type Order struct {
	Expression Expression
	Descending bool
}

// A PathKind is an operator of property paths.
type PathKind int

// The operators.
const (
	Link PathKind = iota
	Negated
	Inverse
	Sequence
	Alternative
	ZeroOrOne
	ZeroOrMore
	OneOrMore
)

// A Path is a property path.
type Path struct {
	Kind  PathKind
	IRIs  []term.Term // the one of a Link, or those that a Negated step avoids
	Parts []*Path
}

// An Expression is a [Node], a [*Call] or an [*Exists].
type Expression interface{ expression() }

// A Call applies an operator, a built-in function, named in upper case, or a function named by an IRI.
type Call struct {
	Function string
	Args     []Expression
	Offset   int // in the request's text
}

// An Exists is true if its group matches, with the solution at hand substituted.
type Exists struct{ Group *Group }

func (Node) expression()    {}
func (*Call) expression()   {}
func (*Exists) expression() {}

// An Operation is a [*Modify] or a [*Manage].
type Operation interface{ operation() }

// A Modify deletes and then inserts, for each solution. INSERT DATA and DELETE DATA have no Where.
type Modify struct {
	With           term.Term
	Delete, Insert []Quad
	Using          *Dataset
	Where          *Group
}

// A Manage is CLEAR, DROP, CREATE, ADD, MOVE or COPY. The zero term is the default graph.
type Manage struct {
	Verb           string
	Silent         bool
	Source, Target term.Term
	Every          string // NAMED or ALL, in place of a target
	Offset         int
}

func (*Modify) operation() {}
func (*Manage) operation() {}
