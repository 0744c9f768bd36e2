package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/syntax/source"
)

var (
	warningPlace = source.Pattern(`^.*?(:\d+:\d+)?: `)
	// particulars are what varies between warnings of one kind: IRIs, quotations and counts.
	particulars = source.Pattern(`<[^<> ]*>|"(?:[^"\\]|\\.)*"|\b\d+\b`)
)

// condensed gives a repeated warning once, with its count. Two that differ in their particulars are both kept.
func condensed(warnings []string) (short []string) {
	var kinds []string
	groups := map[string][]string{}
	for _, w := range warnings {
		kind := particulars().ReplaceAllString(causeOf(w), "")
		if groups[kind] == nil {
			kinds = append(kinds, kind)
		}
		groups[kind] = append(groups[kind], w)
	}
	for _, kind := range kinds {
		if group := groups[kind]; len(group) == 1 || len(group) == 2 && causeOf(group[0]) != causeOf(group[1]) {
			short = append(short, group...)
		} else {
			short = append(short, fmt.Sprintf("%s (%d warnings like this; also %s)", group[0], len(group), othersOf(group)))
		}
	}
	return short
}

func causeOf(warning string) string { return warning[len(warningPlace().FindString(warning)):] }

// othersOf lists what the next few warnings of a group are about, or else where they stand.
func othersOf(group []string) string {
	const most = 5
	var others []string
	for _, w := range group[1:] {
		other := strings.TrimSuffix(warningPlace().FindString(w), ": ")
		for _, particular := range particulars().FindAllString(causeOf(w), -1) {
			if strings.ContainsAny(particular[:1], `<"`) && !strings.Contains(group[0], particular) {
				other = particular
				break
			}
		}
		if len(others) == most {
			return strings.Join(others, ", ") + ", …"
		} else if !slices.Contains(others, other) {
			others = append(others, other)
		}
	}
	return strings.Join(others, ", ")
}
