package functions

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/sparql/term"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// A moment is the value of an xsd:dateTime, or the start of an xsd:date.
type moment struct {
	time.Time
	zone   string // as written, or empty
	isDate bool
}

var momentSyntax = source.Pattern(`^(-?(?:[1-9]\d{4,8}|\d{4}))-(\d\d)-(\d\d)(?:T(\d\d):([0-5]\d):([0-5]\d)(?:\.(\d+))?)?(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$`)

func momentOf(t term.Term) (m moment, ok bool) {
	if m.isDate = t.Datatype == term.XSDDate; !m.isDate && t.Datatype != term.XSDDateTime && t.Datatype != kb.XSD+"dateTimeStamp" {
		return m, false
	}
	parts := momentSyntax().FindStringSubmatch(t.Value)
	if parts == nil || m.isDate != (parts[4] == "") {
		return m, false
	}
	parts[7] = (parts[7] + "000000000")[:9]
	var n [8]int
	for i := 1; i < len(n); i++ {
		n[i], _ = strconv.Atoi(parts[i])
	}
	offset := 0
	if m.zone = parts[8]; len(m.zone) > 1 {
		hours, _ := strconv.Atoi(m.zone[:3])
		minutes, _ := strconv.Atoi(m.zone[:1] + m.zone[4:])
		offset = hours*3600 + minutes*60
	}
	day := time.Date(n[1], time.Month(n[2]), n[3], 0, 0, 0, 0, time.FixedZone("", offset))
	clock := time.Duration(n[4]*3600+n[5]*60+n[6])*time.Second + time.Duration(n[7])
	m.Time = day.Add(clock)
	return m, int(day.Month()) == n[2] && day.Day() == n[3] && clock <= 24*time.Hour
}

// compare follows XML Schema: a time without a zone may be in any, so its order with one that has a zone can be open.
func (m moment) compare(other moment) order {
	if m.isDate != other.isDate {
		return unordered
	}
	if (m.zone == "") != (other.zone == "") && m.Sub(other.Time).Abs() <= 14*time.Hour {
		return unknown
	}
	return order(m.Compare(other.Time))
}

// DateTime returns an xsd:dateTime.
func DateTime(t time.Time) term.Term {
	return term.Typed(t.UTC().Format("2006-01-02T15:04:05.999Z"), term.XSDDateTime)
}

func ofMoment(f func(moment) term.Term) Function {
	return unary(func(t term.Term) term.Term {
		if m, ok := momentOf(t); ok {
			return f(m)
		}
		return term.Term{}
	})
}

func seconds(m moment) term.Term {
	return parseNumber(fmt.Sprintf("%d.%09d", m.Second(), m.Nanosecond()), decimal).term()
}

func timezone(m moment) term.Term {
	if m.zone == "" {
		return term.Term{}
	}
	var text strings.Builder
	_, offset := m.Zone()
	if offset < 0 {
		text.WriteByte('-')
		offset = -offset
	}
	text.WriteString("PT")
	if offset >= 3600 {
		fmt.Fprintf(&text, "%dH", offset/3600)
	}
	if offset%3600 != 0 {
		fmt.Fprintf(&text, "%dM", offset%3600/60)
	}
	if offset == 0 {
		text.WriteString("0S")
	}
	return term.Typed(text.String(), kb.XSD+"dayTimeDuration")
}
