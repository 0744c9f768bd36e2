package verb

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// GlobalFlags are those of every command.
func GlobalFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "db", EnvVars: []string{"KBCTL_DB"}, Usage: "use the PostgreSQL at this `URL`, not the private server"},
		&cli.StringFlag{Name: "kb", EnvVars: []string{"KBCTL_KB"}, Value: "default", Usage: "the `NAME` of the knowledge base"},
		&cli.StringFlag{Name: "branch", Value: "main", Usage: "the `NAME` of the branch"},
		&cli.BoolFlag{Name: "json", Usage: "print one JSON object"},
		&cli.GenericFlag{Name: "timeout", Value: new(Duration), Usage: "stop after this `TIME`, such as 30s or 5m"},
		&cli.BoolFlag{Name: "help", Aliases: []string{"h"}, Usage: "show help"},
		&cli.BoolFlag{Name: "version", Usage: "show the version"},
	}
}

// TimeoutOf returns the value of --timeout; zero means no limit.
func TimeoutOf(c *cli.Context) time.Duration { return time.Duration(*c.Generic("timeout").(*Duration)) }

// A Duration is a flag's value in the form of [time.ParseDuration], or a bare number of seconds.
type Duration time.Duration

// Set implements [flag.Value].
func (d *Duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("want a time such as 30s or 5m")
	}
	*d = Duration(value)
	return nil
}

func (d *Duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

// A size is a flag's value in bytes, written with an optional unit: 500, 64K, 64KB or 64KiB. All units are powers of 1024.
type size int64

func (s *size) Set(text string) error {
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B")
	shift := 0
	for i, unit := range []string{"K", "M", "G", "T"} {
		if rest, found := strings.CutSuffix(digits, unit); found {
			digits, shift = rest, 10*(i+1)
			break
		}
	}
	n, err := strconv.ParseInt(digits, 10, 64-shift)
	if err != nil || n <= 0 {
		return errors.New("want a size such as 500M or 16G")
	}
	*s = size(n << shift)
	return nil
}

func (s *size) String() string {
	if *s == 0 {
		return ""
	}
	return strconv.FormatInt(int64(*s), 10)
}

// BadFlagValue rewords a complaint of the flag package, which writes one dash and has no words for a bad number.
func BadFlagValue(err error) error {
	return Usagef("%s", strings.NewReplacer(" for flag -", " for --", " for -", " for --", ": parse error", "").Replace(err.Error()))
}
