package zadeh

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/kbctl/kbctl/internal/syntax/fuzzyowl"
	"github.com/kbctl/kbctl/plugins/fuzzy/internal/cuts"
)

// A Function is a broken line that rises and then falls, so that each of its cuts is an interval. It is level before its
// first vertex and after its last. At a jump it has the higher value.
type Function []Vertex

// A Vertex is a corner of a function.
type Vertex struct{ X, Y *big.Rat }

// Line returns the line through two vertices with different X.
func Line(a, b Vertex) cuts.Level {
	slope := new(big.Rat).Sub(b.Y, a.Y)
	slope.Quo(slope, new(big.Rat).Sub(b.X, a.X))
	offset := new(big.Rat).Mul(slope, a.X)
	return cuts.Level{Slope: slope, Offset: offset.Sub(a.Y, offset)}
}

// Evaluator returns the function as one that can be called, with its lines worked out once.
func (f Function) Evaluator() func(x *big.Rat) *big.Rat {
	lines := make([]cuts.Level, len(f)+1)
	for i := range lines {
		before, after := f[max(i-1, 0)], f[min(i, len(f)-1)]
		if lines[i] = cuts.Constant(before.Y); before.X.Cmp(after.X) != 0 {
			lines[i] = Line(before, after)
		}
	}
	return func(x *big.Rat) *big.Rat {
		i, found := slices.BinarySearchFunc(f, x, func(v Vertex, x *big.Rat) int { return cuts.Compare(v.X, x) })
		if !found {
			return lines[i].At(x)
		}
		y := f[i].Y
		for ; i < len(f) && cuts.Compare(f[i].X, x) == 0; i++ {
			y = cuts.Max(y, f[i].Y)
		}
		return y
	}
}

// At returns the value at x.
func (f Function) At(x *big.Rat) *big.Rat { return f.Evaluator()(x) }

// Rises reports whether the function never falls.
func (f Function) Rises() bool {
	return slices.IsSortedFunc(f, func(a, b Vertex) int { return a.Y.Cmp(b.Y) })
}

// An End bounds a cut of a function: it is where the function has some level, as a linear function of that level.
type End struct {
	cuts.Level
	// Jump says that the function jumps there, so that even a strict cut includes its end.
	Jump bool
}

// Cut returns the ends of the interval on which the value passes a threshold, nil for an end that is not there,
// and false if the interval is empty.
func (f Function) Cut(passes func(y *big.Rat) bool) (low, high *End, ok bool) {
	first, last := -1, -1
	for i, v := range f {
		if passes(v.Y) {
			if last = i; first < 0 {
				first = i
			}
		}
	}
	end := func(inside, outside int) *End {
		switch {
		case outside < 0 || outside == len(f):
			return nil
		case f[inside].X.Cmp(f[outside].X) == 0:
			return &End{cuts.Constant(f[inside].X), true}
		}
		return &End{Line(f[inside], f[outside]).Inverse(), false}
	}
	if first < 0 {
		return nil, nil, false
	}
	return end(first, first-1), end(last, last+1), true
}

// within returns the function that is 0 outside an interval. An end that is nil bounds nothing.
func (f Function) within(low, high *big.Rat) Function {
	inside := slices.DeleteFunc(slices.Clone(f), func(v Vertex) bool {
		return low != nil && v.X.Cmp(low) < 0 || high != nil && v.X.Cmp(high) > 0
	})
	if low != nil {
		inside = slices.DeleteFunc(inside, func(v Vertex) bool { return v.X.Cmp(low) == 0 && v.Y.Sign() == 0 && f.At(low).Sign() > 0 })
		inside = slices.Insert(inside, 0, Vertex{low, cuts.Zero}, Vertex{low, f.At(low)})
	}
	if high != nil {
		inside = slices.DeleteFunc(inside, func(v Vertex) bool { return v.X.Cmp(high) == 0 && v.Y.Sign() == 0 && f.At(high).Sign() > 0 })
		inside = append(inside, Vertex{high, f.At(high)}, Vertex{high, cuts.Zero})
	}
	return inside
}

// shapes gives the parameter and the height of each vertex.
var shapes = map[string][]string{
	"leftshoulder":  {"a1", "b0"},
	"rightshoulder": {"a0", "b1"},
	"triangular":    {"a0", "b1", "c0"},
	"trapezoidal":   {"a0", "b1", "c1", "d0"},
	"crisp":         {"a0", "a1", "b1", "b0"},
}

func shape(e fuzzyowl.Element) (f Function, err error) {
	for _, vertex := range shapes[typeOf(e)] {
		x, err := number(e, vertex[:1])
		if err != nil {
			return nil, err
		}
		f = append(f, Vertex{x, big.NewRat(int64(vertex[1]-'0'), 1)})
	}
	if f == nil {
		return nil, unhandled(e)
	}
	return f, f.check()
}

func (f Function) check() error {
	if !slices.IsSortedFunc(f, func(a, b Vertex) int { return a.X.Cmp(b.X) }) {
		return errors.New("its parameters are not in ascending order")
	}
	return nil
}

// modifier reads a function from degrees to degrees.
func modifier(e fuzzyowl.Element) (Function, error) {
	if typeOf(e) != "linear" {
		return shape(e)
	}
	c, err := number(e, "c")
	if err != nil || c.Sign() <= 0 {
		return nil, fmt.Errorf("c=%q is not a positive number", e.Attribute("c"))
	}
	y := new(big.Rat).Inv(new(big.Rat).Add(c, cuts.One))
	return Function{{cuts.Zero, cuts.Zero}, {new(big.Rat).Mul(c, y), y}, {cuts.One, cuts.One}}, nil
}

func number(e fuzzyowl.Element, attribute string) (*big.Rat, error) {
	if value := fuzzyowl.Number(e.Attribute(attribute)); value != nil {
		return value, nil
	}
	return nil, fmt.Errorf("%s=%q is not a number", attribute, e.Attribute(attribute))
}

func degree(e fuzzyowl.Element, attribute string) (*big.Rat, error) {
	value, err := number(e, attribute)
	if err != nil || value.Sign() < 0 || value.Cmp(cuts.One) > 0 {
		return nil, fmt.Errorf("%s=%q is not a number in [0, 1]", attribute, e.Attribute(attribute))
	}
	return value, nil
}
