package cuts

import (
	"cmp"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/manchester"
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

// Number writes a number as a cut has it. A ranking may have one for each individual, so short decimals are written directly.
func Number(r *big.Rat) string {
	const billion = 1_000_000_000
	if r.Sign() <= 0 || !r.Denom().IsInt64() || r.Num().Cmp(r.Denom()) >= 0 || billion%r.Denom().Int64() != 0 {
		return manchester.FormatNumber(r)
	}
	digits := strconv.FormatInt(billion+r.Num().Int64()*(billion/r.Denom().Int64()), 10)
	return "0." + strings.TrimRight(digits[1:], "0")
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
