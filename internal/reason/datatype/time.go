package datatype

import (
	"fmt"
	"math/big"
	"strconv"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// maxOffset is the largest time zone offset, in minutes. One instant in two zones is two values.
const maxOffset = 14 * 60

var timeForm = source.Pattern(`^(-?\d{4,9})-(\d\d)-(\d\d)T(\d\d):([0-5]\d):([0-5]\d)(\.\d+)?(Z|([+-])(\d\d):([0-5]\d))?$`)

func parseTime(lexical string) (value, bool) {
	parts := timeForm().FindStringSubmatch(trim(lexical))
	if parts == nil {
		return value{}, false
	}
	number := func(i int) int {
		n, _ := strconv.Atoi(parts[i])
		return n
	}
	day := time.Date(number(1), time.Month(number(2)), number(3), 0, 0, 0, 0, time.UTC)
	fraction, ok := new(big.Rat).SetString("0" + parts[7])
	seconds := 3600*number(4) + 60*number(5) + number(6)
	offset := 60*number(10) + number(11)
	if !ok || int(day.Month()) != number(2) || offset > maxOffset || seconds > 86400 || seconds == 86400 && fraction.Sign() != 0 {
		return value{}, false
	}
	if parts[9] == "-" {
		offset = -offset
	}
	instant := fraction.Add(fraction, big.NewRat(day.Unix()+int64(seconds-60*offset), 1))
	if parts[8] == "" {
		return timeValue(localTimes, instant, 0), true
	}
	return timeValue(zonedTimes, instant, offset), true
}

func timeValue(s space, instant *big.Rat, offset int) value {
	seconds := floor(instant)
	fraction := new(big.Rat).Sub(instant, new(big.Rat).SetInt(seconds))
	digits, _ := fraction.FloatPrec()
	lexical := time.Unix(seconds.Int64()+int64(60*offset), 0).UTC().Format("2006-01-02T15:04:05") + fraction.FloatString(digits)[1:]
	switch {
	case s == zonedTimes && offset < 0:
		lexical += fmt.Sprintf("-%02d:%02d", -offset/60, -offset%60)
	case s == zonedTimes:
		lexical += fmt.Sprintf("+%02d:%02d", offset/60, offset%60)
	}
	return value{literal: kb.TypedLiteral(lexical, xsd("dateTime")), space: s, position: instant}
}

func floor(r *big.Rat) *big.Int { return new(big.Int).Div(r.Num(), r.Denom()) }

// timeBound applies a bound to both kinds of time, or of date. A time without a zone is before
// or after one that has a zone only if it would be so in every zone.
func timeBound(v value, lower, open bool) *formula {
	margin := big.NewRat(60*maxOffset, 1)
	if !lower {
		margin.Neg(margin)
	}
	return anyOf(bound(v.space, v.position, lower, open), bound(v.space.counterpart(), margin.Add(margin, v.position), lower, true))
}

// A Time is the value of a dateTime, or of a date or one of its kin.
type Time struct{ v value }

// TimeOf returns the time that a literal denotes, if it denotes one.
func TimeOf(literal kb.Term) (Time, bool) {
	if !builtIn[literal.Arg(1)].space.isTime() {
		return Time{}, false
	}
	v, ok := parse(literal)
	return Time{v}, ok
}

// Compare orders two times as the facets do, and fails if they have no order.
func (t Time) Compare(other Time) (int, bool) {
	a, b := t.v, other.v
	if a.space == b.space {
		return a.position.Cmp(b.position), true
	}
	gap := new(big.Rat).Sub(a.position, b.position)
	return gap.Sign(), a.space.counterpart() == b.space && new(big.Rat).Abs(gap).Cmp(big.NewRat(60*maxOffset, 1)) > 0
}

// counterpart returns the space of the same datatype with zones, or without.
func (s space) counterpart() space {
	if s.isZoned() {
		return s - 1
	}
	return s + 1
}
