package rules

import (
	"math"
	"math/big"
	"slices"
)

// numeric makes a function of numbers.
func numeric(least, most int, apply func(args []*value) ([]*value, error)) builtIn {
	return function(least, most, func(args []*value) ([]*value, error) {
		if slices.ContainsFunc(args, func(v *value) bool { return !v.isNumber() }) {
			return nil, nil
		}
		return apply(args)
	})
}

func unary(apply func(*value) *value) builtIn {
	return numeric(1, 1, func(args []*value) ([]*value, error) { return one(apply(args[0])) })
}

// arithmetic folds an operation over the arguments. It takes two numbers of one sort, and returns nil where it is undefined.
func arithmetic(least, most int, apply func(a, b *value) *value) builtIn {
	return numeric(least, most, func(args []*value) ([]*value, error) {
		result := args[0]
		for i := 1; i < len(args) && result != nil; i++ {
			s := max(result.sort, args[i].sort)
			result = apply(result.as(s), args[i].as(s))
		}
		return one(result)
	})
}

func add(a, b *value) *value {
	if a.sort == exact {
		return exactValue(new(big.Rat).Add(a.exact, b.exact))
	}
	return floatValue(a.sort, a.float+b.float)
}

func subtract(a, b *value) *value { return add(a, negate(b)) }

func multiply(a, b *value) *value {
	if a.sort == exact {
		return exactValue(new(big.Rat).Mul(a.exact, b.exact))
	}
	return floatValue(a.sort, a.float*b.float)
}

// places is where a quotient without end is rounded, so that it is still an xsd:decimal.
const places = 18

func divide(a, b *value) *value {
	switch {
	case a.sort != exact:
		return floatValue(a.sort, a.float/b.float)
	case b.exact.Sign() == 0:
		return nil
	}
	quotient := new(big.Rat).Quo(a.exact, b.exact)
	if _, ends := quotient.FloatPrec(); !ends {
		quotient.SetString(quotient.FloatString(places))
	}
	return exactValue(quotient)
}

func integerDivide(a, b *value) *value {
	var quotient *big.Rat
	if a.sort != exact {
		quotient = new(big.Rat).SetFloat64(divide(a, b).float) // nil unless it is finite
	} else if b.exact.Sign() != 0 {
		quotient = new(big.Rat).Quo(a.exact, b.exact)
	}
	if quotient == nil {
		return nil
	}
	return exactValue(new(big.Rat).SetInt(new(big.Int).Quo(quotient.Num(), quotient.Denom())))
}

func mod(a, b *value) *value {
	if a.sort != exact {
		return floatValue(a.sort, math.Mod(a.float, b.float))
	}
	if times := integerDivide(a, b); times != nil {
		return subtract(a, multiply(b, times))
	}
	return nil
}

func pow(args []*value) ([]*value, error) {
	base, exponent := args[0], args[1]
	if base.sort != exact || exponent.sort != exact || !exponent.exact.IsInt() {
		return one(floatValue(double, math.Pow(base.as(double).float, exponent.as(double).float)))
	}
	n := new(big.Int).Abs(exponent.exact.Num())
	if bits := base.exact.Num().BitLen() + base.exact.Denom().BitLen(); n.Cmp(big.NewInt(int64(16*mostBytes/bits))) > 0 {
		return nil, errEndless
	}
	power := exactValue(new(big.Rat).SetFrac(new(big.Int).Exp(base.exact.Num(), n, nil), new(big.Int).Exp(base.exact.Denom(), n, nil)))
	if exponent.exact.Sign() < 0 {
		power = divide(integerValue(1), power)
	}
	return one(power)
}

func negate(v *value) *value {
	if v.sort == exact {
		return exactValue(new(big.Rat).Neg(v.exact))
	}
	return floatValue(v.sort, -v.float)
}

func abs(v *value) *value {
	if v.sort == exact {
		return exactValue(new(big.Rat).Abs(v.exact))
	}
	return floatValue(v.sort, math.Abs(v.float))
}

func floor(v *value) *value {
	if v.sort == exact {
		return exactValue(new(big.Rat).SetInt(new(big.Int).Div(v.exact.Num(), v.exact.Denom())))
	}
	return floatValue(v.sort, math.Floor(v.float))
}

var half = exactValue(big.NewRat(1, 2))

// exactly rounds a number by way of its exact value, and keeps its sort and sign.
func exactly(v *value, round func(*value) *value) *value {
	if v.sort == exact {
		return round(v)
	}
	if r := new(big.Rat).SetFloat64(v.float); r != nil {
		return floatValue(v.sort, math.Copysign(round(exactValue(r)).as(v.sort).float, v.float))
	}
	return v
}

func round(v *value) *value {
	return exactly(v, func(v *value) *value { return floor(add(v, half)) })
}

func roundHalfToEven(args []*value) ([]*value, error) {
	scale := big.NewRat(1, 1)
	if len(args) > 1 {
		if args[1].sort != exact || !args[1].exact.IsInt() {
			return nil, nil
		}
		power, err := pow([]*value{integerValue(10), args[1]})
		if err != nil {
			return nil, err
		}
		scale = power[0].exact
	}
	return one(exactly(args[0], func(v *value) *value {
		raised := add(multiply(v, exactValue(scale)), half)
		rounded := floor(raised)
		if raised.exact.IsInt() && rounded.exact.Num().Bit(0) == 1 {
			rounded = subtract(rounded, integerValue(1))
		}
		return exactValue(new(big.Rat).Quo(rounded.exact, scale))
	}))
}
