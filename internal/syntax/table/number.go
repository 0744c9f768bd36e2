package table

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A Locale is what the cells of a column show of how their spreadsheet writes numbers and dates.
type Locale struct {
	point, comma         bool // as the decimal mark
	dayFirst, monthFirst bool
}

// LocaleOf looks at the cells that can be read in one way only.
func LocaleOf(cells []string) (l Locale) {
	for _, cell := range cells {
		point, byPoint := plainNumber(cell, '.')
		comma, byComma := plainNumber(cell, ',')
		if point != comma {
			l.point, l.comma = l.point || !byComma, l.comma || !byPoint
		}
		if dates := readDates(cell); len(dates) == 1 {
			l.dayFirst, l.monthFirst = l.dayFirst || dates[0].dayFirst, l.monthFirst || dates[0].monthFirst
		}
	}
	return l
}

var (
	spacing       = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'", "\u2212", "-")
	numberByPoint = source.Pattern(`^([-+]?)(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?([eE][-+]?\d{1,3})? ?(%?)$`)
	numberByComma = source.Pattern(`^([-+]?)(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d*))?([eE][-+]?\d{1,3})? ?(%?)$`)
	ungrouped     = strings.NewReplacer(",", "", ".", "", " ", "", "'", "")
)

// plainNumber returns a number in digits and at most a point, if it can be read with the given decimal mark.
func plainNumber(cell string, mark byte) (plain string, ok bool) {
	pattern := numberByPoint
	if mark == ',' {
		pattern = numberByComma
	}
	if cell = spacing.Replace(cell); len(cell) > 400 {
		return "", false
	} else if len(cell) > 2 && cell[0] == '(' && cell[len(cell)-1] == ')' { // as accountants write it
		cell = "-" + cell[1:len(cell)-1]
	}
	parts := pattern().FindStringSubmatch(cell)
	if parts == nil || parts[2]+parts[3] == "" {
		return "", false
	}
	plain = strings.TrimSuffix(parts[1]+ungrouped.Replace(parts[2])+"."+parts[3], ".")
	if parts[4]+parts[5] == "" {
		return plain, true
	}
	value, _ := new(big.Rat).SetString(plain + parts[4]) // the pattern has checked it
	if parts[5] != "" {
		value.Quo(value, big.NewRat(100, 1))
	}
	digits, _ := value.FloatPrec()
	return value.FloatString(digits), true
}

// Decimal returns a number in digits and at most a point. It is an error if the column leaves its value open.
func (l Locale) Decimal(cell string) (string, error) {
	point, byPoint := plainNumber(cell, '.')
	comma, byComma := plainNumber(cell, ',')
	switch {
	case !byPoint && !byComma:
		return "", fmt.Errorf("%s is not a number", source.Excerpt(cell))
	case !byPoint:
		return comma, nil
	case !byComma || point == comma || !l.comma && (l.point || point == cell):
		return point, nil
	case l.comma && !l.point:
		return comma, nil
	}
	return "", fmt.Errorf("%s may be %s or %s; write it without a separator of thousands, and with a decimal point", source.Excerpt(cell), point, comma)
}

// Integer returns a whole number in digits.
func (l Locale) Integer(cell string) (string, error) {
	if IsRounded(cell) {
		return "", fmt.Errorf("a spreadsheet has rounded this number to %s; format the column as text, and type it again", cell)
	}
	if !l.comma && strings.Contains(cell, ",") && !strings.Contains(cell, ".") { // few would write a whole number with three decimals
		l.point = true
	}
	plain, err := l.Decimal(cell)
	whole, fraction, _ := strings.Cut(plain, ".")
	switch other, grouped := plainNumber(cell, ','); {
	case err != nil:
		return "", err
	case strings.Trim(fraction, "0") != "":
		return "", fmt.Errorf("%s is not a whole number", source.Excerpt(cell))
	case fraction != "" && grouped && !strings.Contains(other, ".") && !l.point:
		return "", fmt.Errorf("%s may be %s or %s; write it in digits alone", source.Excerpt(cell), whole, other)
	case strings.Trim(whole, "+-") == "":
		return "0", nil
	}
	return whole, nil
}

var rounded = source.Pattern(`^-?\d[.,]\d{2,5}E\+(1[1-9]|[2-9]\d)$`)

// IsRounded reports whether a cell has the form that a spreadsheet gives a long number, which loses digits.
func IsRounded(cell string) bool { return strings.Contains(cell, "E+") && rounded().MatchString(cell) }
