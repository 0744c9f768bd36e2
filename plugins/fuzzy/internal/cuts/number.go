package cuts

import (
	"cmp"
	"math/big"
	"math/bits"
)

// Compare is big.Rat's Cmp, without its allocations where both numbers are small and not negative, as degrees are.
func Compare(a, b *big.Rat) int {
	if a == b {
		return 0
	}
	if !a.Num().IsUint64() || !b.Num().IsUint64() || !a.Denom().IsUint64() || !b.Denom().IsUint64() {
		return a.Cmp(b)
	}
	leftHigh, leftLow := bits.Mul64(a.Num().Uint64(), b.Denom().Uint64())
	rightHigh, rightLow := bits.Mul64(b.Num().Uint64(), a.Denom().Uint64())
	return cmp.Or(cmp.Compare(leftHigh, rightHigh), cmp.Compare(leftLow, rightLow))
}

// Min returns the lesser number.
func Min(a, b *big.Rat) *big.Rat {
	if Compare(a, b) <= 0 {
		return a
	}
	return b
}

// Max returns the greater number.
func Max(a, b *big.Rat) *big.Rat {
	if Compare(a, b) >= 0 {
		return a
	}
	return b
}

// Negate returns 1 − x.
func Negate(x *big.Rat) *big.Rat { return new(big.Rat).Sub(One, x) }
