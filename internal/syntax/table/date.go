package table

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

// A date is one way to read a cell.
type date struct {
	day                  string
	clock                string // with its zone, if any
	dayFirst, monthFirst bool
}

var (
	clockAtEnd = source.Pattern(`(?i)(?:T|,? +)(\d\d?):(\d\d)(:\d\d(?:\.\d+)?)? ?([ap]m)? ?(Z|UTC|[-+]\d\d:?\d\d)?$`)
	dateMarks  = source.Pattern(`(\d)(?:st|nd|rd|th)[, ]+|[-/., ]+`)
)

// readDates returns the dates that a cell may be. A year has four digits.
func readDates(cell string) (dates []date) {
	if cell = spacing.Replace(cell); len(cell) > 60 {
		return nil
	}
	clock := ""
	if parts := clockAtEnd().FindStringSubmatch(cell); parts != nil {
		layout := "15:04"
		if parts[4] != "" {
			layout = "3:04PM"
		}
		at, err := time.Parse(layout, parts[1]+":"+parts[2]+strings.ToUpper(parts[4]))
		if err != nil {
			return nil
		}
		zone := strings.Replace(strings.ToUpper(parts[5]), "UTC", "Z", 1)
		if len(zone) == len("+0100") {
			zone = zone[:3] + ":" + zone[3:]
		}
		cell, clock = strings.TrimSuffix(cell, parts[0]), at.Format("15:04")+max(parts[3], ":00")+zone
	}
	words := dateMarks().ReplaceAllString(cell, "$1 ")
	for _, layout := range []string{"2006 1 2", "2 1 2006", "1 2 2006", "2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "Monday January 2 2006", "Monday 2 January 2006", "20060102"} {
		day, err := time.Parse(layout, words)
		d := date{day.Format(time.DateOnly), clock, layout == "2 1 2006", layout == "1 2 2006"}
		if err == nil && (!d.monthFirst || !strings.Contains(cell, ".")) { // dots always have the day first
			dates = append(dates, d)
		}
	}
	return dates
}

// Date returns the day in a cell, and its time if it has one, in ISO 8601. It is an error if the column leaves the day open.
func (l Locale) Date(cell string) (day, clock string, err error) {
	dates := readDates(cell)
	if len(dates) == 2 && l.dayFirst != l.monthFirst {
		dates = slices.DeleteFunc(dates, func(d date) bool { return d.dayFirst != l.dayFirst })
	}
	switch {
	case len(dates) == 0 && len(cell) == 5 && strings.Trim(cell, "0123456789") == "":
		return "", "", fmt.Errorf("%s looks like a spreadsheet's count of days; format the column as a date, and save again", cell)
	case len(dates) == 0:
		return "", "", fmt.Errorf("%s is not a date with its full year; write it as YYYY-MM-DD", source.Excerpt(cell))
	case dates[0].day != dates[len(dates)-1].day:
		return "", "", fmt.Errorf("%s may be %s or %s; write it in that form", source.Excerpt(cell), dates[0].day, dates[1].day)
	}
	return dates[0].day, dates[0].clock, nil
}
