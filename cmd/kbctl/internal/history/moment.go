package history

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

// A moment is a flag's value: a local date or time, which lasts as long as its last unit, or an age.
type moment struct{ start, end time.Time }

func (m *moment) Set(text string) error {
	for layout, length := range map[string]time.Duration{
		time.DateOnly: 24 * time.Hour, "2006-01-02T15:04": time.Minute, "2006-01-02T15:04:05": time.Second, time.RFC3339: time.Second,
	} {
		if t, err := time.ParseInLocation(layout, strings.Replace(text, " ", "T", 1), time.Local); err == nil {
			if t.Nanosecond() != 0 {
				length = time.Microsecond
			}
			*m = moment{t, t.Add(length)}
			return nil
		}
	}
	age, err := time.ParseDuration(text)
	if number, isDays := strings.CutSuffix(text, "d"); isDays {
		var days uint64
		days, err = strconv.ParseUint(number, 10, 16)
		age = time.Duration(days) * 24 * time.Hour
	}
	if err != nil || age < 0 {
		return errors.New("want a time such as 2025-03-01, '2025-03-01 14:30', 36h or 7d")
	}
	then := time.Now().Add(-age)
	*m = moment{then, then}
	return nil
}

func (m *moment) String() string {
	if m.start.IsZero() {
		return ""
	}
	return m.start.Format(time.RFC3339)
}
