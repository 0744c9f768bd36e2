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
