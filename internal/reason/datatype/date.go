package datatype

import (
	"math/big"
	"regexp"
	"strings"

	"github.com/kbctl/kbctl/kb"
)

// xsd:date is not in the OWL 2 map, but is too common to be opaque. As in XML Schema, a date compares as its first instant.

const day = 24 * 60 * 60

var (
	// Date is the one datatype outside the OWL 2 map whose values are known.
	Date     = xsd("date")
	dateForm = regexp.MustCompile(`^(-?\d{4,9}-\d\d-\d\d)(.*)$`)
)

func parseDate(lexical string) (value, bool) {
	parts := dateForm.FindStringSubmatch(trim(lexical))
	if parts == nil || strings.HasPrefix(parts[2], ".") {
		return value{}, false
	}
	v, ok := parseTime(parts[1] + "T00:00:00" + parts[2])
	if !ok {
		return value{}, false
	}
	return asDate(v), true
}

// asDate returns the date that starts at a midnight.
func asDate(midnight value) value {
	lexical, _, _ := midnight.literal.Literal()
	return value{
		literal: kb.TypedLiteral(strings.Replace(lexical, "T00:00:00", "", 1), Date),
		space:   midnight.space + localDates - localTimes, position: midnight.position,
	}
}

// countDates counts the dates that are not mentioned, and start at the instant from or, if that is not to, strictly between them.
func (c *census) countDates(s space, from, to *big.Rat) {
	offsets := 0
	if s == zonedDates {
		offsets = maxOffset
	}
	for offset := -offsets; offset <= offsets && !c.full(); offset++ {
		shift := big.NewRat(int64(60*offset), 1)
		days := func(instant *big.Rat) *big.Rat {
			local := new(big.Rat).Add(instant, shift)
			return local.Quo(local, big.NewRat(day, 1))
		}
		date := func(days *big.Rat) kb.Term {
			instant := new(big.Rat).Mul(days, big.NewRat(day, 1))
			return asDate(timeValue(s+localTimes-localDates, instant.Sub(instant, shift), offset)).literal
		}
		if first := days(from); from != to {
			c.addWholes(first, days(to), date)
		} else if first.IsInt() && c.mentioned[date(first)].literal == 0 {
			c.add(date(first))
		}
	}
}
