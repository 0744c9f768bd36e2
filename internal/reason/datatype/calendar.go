package datatype

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A calendar is a datatype whose values are parts of a dateTime: xsd:date, xsd:gYear and their kin. They are not in the OWL 2 map,
// but are too common to be opaque. A value compares as its first instant, with what it lacks taken from the epoch.
type calendar struct {
	name string
	// form matches a literal without its zone, and dateTime is the template that makes a dateTime of the matches.
	form, dateTime string
	// format takes the year, month, day and time of day.
	format string
	// The values of one zone start so many months and days apart, or at any time if neither is set.
	months, days int
	// span is how many days from the epoch they take up, or zero if they have no end.
	span int64
}

var calendars = [...]calendar{
	{"date", `(-?\d{4,9}-\d\d-\d\d)`, "${1}T00:00:00", "%[1]s-%[2]s-%[3]s", 0, 1, 0},
	{"gYearMonth", `(-?\d{4,9}-\d\d)`, "${1}-01T00:00:00", "%[1]s-%[2]s", 1, 0, 0},
	{"gYear", `(-?\d{4,9})`, "${1}-01-01T00:00:00", "%[1]s", 12, 0, 0},
	{"gMonthDay", `--(\d\d-\d\d)`, "1972-${1}T00:00:00", "--%[2]s-%[3]s", 0, 1, 366},
	{"gMonth", `--(\d\d)`, "1972-${1}-01T00:00:00", "--%[2]s", 1, 0, 366},
	{"gDay", `---(\d\d)`, "1972-01-${1}T00:00:00", "---%[3]s", 0, 1, 31},
	{"time", `(\d\d:\d\d:\d\d(?:\.\d+)?)`, "1972-01-01T${1}", "%[4]s", 0, 0, 1},
}

const day = 24 * 60 * 60

var (
	// The epoch starts a leap year, so that every day of a year is in it.
	epoch      = time.Date(1972, 1, 1, 0, 0, 0, 0, time.UTC)
	timeFields = source.Pattern(`^(-?\d+)-(\d\d)-(\d\d)T([\d:]{8}(?:\.\d+)?)(.*)$`)
)

// IsCalendar reports whether a datatype is xsd:date or one of its kin, whose values are known although OWL 2 lacks them.
func IsCalendar(datatype kb.Term) bool { return builtIn[datatype].space.isCalendar() }

func (s space) isCalendar() bool { return s > zonedTimes && s < strs }
func (s space) isTime() bool     { return s >= localTimes && s < strs }
func (s space) isZoned() bool    { return s.isTime() && (s-localTimes)%2 == 1 }

func (s space) calendar() *calendar { return &calendars[(s-localCalendars)/2] }

// calendarType returns the datatype whose values without a zone are in the given space.
func calendarType(local space) datatype {
	c := local.calendar()
	form := source.Pattern(`^` + c.form + `(Z|[+-]\d\d:\d\d)?$`)
	return datatype{local, anyOf(in(local), in(local+1)), func(lexical string) (value, bool) {
		if lexical = trim(lexical); !form().MatchString(lexical) {
			return value{}, false
		}
		v, ok := parseTime(form().ReplaceAllString(lexical, c.dateTime+"${2}"))
		if ok && strings.HasPrefix(lexical, "24:") { // the end of the day is its start
			v, ok = parseTime(form().ReplaceAllString("00"+lexical[2:], c.dateTime+"${2}"))
		}
		if !ok {
			return value{}, false
		}
		return partOf(v, local+v.space-localTimes), true
	}}
}

// partOf returns the value in a space of a calendar that starts at a dateTime.
func partOf(start value, s space) value {
	lexical, _, _ := start.literal.Literal()
	fields, c := timeFields().FindStringSubmatch(lexical), s.calendar()
	lexical = fmt.Sprintf(c.format, fields[1], fields[2], fields[3], fields[4]) + fields[5]
	return value{literal: kb.TypedLiteral(lexical, xsd(c.name)), space: s, position: start.position}
}

// start returns the local time at which the nth value after the epoch starts.
func (c *calendar) start(n int64) *big.Rat {
	return big.NewRat(epoch.AddDate(0, int(n)*c.months, int(n)*c.days).Unix(), 1)
}

// number returns n for the value that a local time lies in, and a half more unless it is the start of that.
func (c *calendar) number(local *big.Rat) *big.Rat {
	t := time.Unix(floor(local).Int64(), 0).UTC()
	n := big.NewRat(t.Unix()-epoch.Unix(), day)
	if c.months > 0 {
		n = big.NewRat(int64(12*(t.Year()-epoch.Year())+int(t.Month())-1), int64(c.months))
	}
	if n.SetInt(floor(n)); c.start(n.Num().Int64()).Cmp(local) != 0 {
		n.Add(n, big.NewRat(1, 2))
	}
	return n
}

// countCalendar counts the values that are not mentioned, and start at the instant from or, if that is not to, strictly between them.
// Nil is no end.
func (c *census) countCalendar(s space, from, to *big.Rat) {
	cal, isPoint, offsets := s.calendar(), from != nil && from == to, 0
	if s.isZoned() {
		offsets = maxOffset
	}
	if cal.span == 0 && (from == nil || to == nil) {
		c.count = c.limit
	}
	first, end := big.NewRat(epoch.Unix(), 1), big.NewRat(epoch.Unix()+cal.span*day, 1)
	for offset := -offsets; offset <= offsets && !c.full(); offset++ {
		shift := big.NewRat(int64(60*offset), 1)
		literal := func(local *big.Rat) kb.Term {
			return partOf(timeValue(localTimes+(s-localTimes)%2, new(big.Rat).Sub(local, shift), offset), s).literal
		}
		after, before := new(big.Rat).Add(or(from, epoch.Unix()-2*day), shift), new(big.Rat).Add(or(to, epoch.Unix()+400*day), shift)
		isDense := cal.months+cal.days == 0
		if cal.span > 0 && (after.Cmp(end) >= 0 || before.Cmp(first) < 0 || before.Cmp(first) == 0 && !isPoint) {
			continue
		}
		switch {
		case isPoint:
			if (isDense || cal.number(after).IsInt()) && c.mentioned[literal(after)].literal == 0 {
				c.add(literal(after))
			}
		case isDense:
			c.count = c.limit
		default:
			if cal.span > 0 {
				after = slices.MaxFunc([]*big.Rat{after, big.NewRat(epoch.Unix()-1, 1)}, (*big.Rat).Cmp)
				before = slices.MinFunc([]*big.Rat{before, end}, (*big.Rat).Cmp)
			}
			c.addWholes(cal.number(after), cal.number(before), func(n *big.Rat) kb.Term { return literal(cal.start(n.Num().Int64())) })
		}
	}
}
