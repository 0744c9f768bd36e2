package edit

import (
	"slices"
	"strings"
)

// An Item is a member of a list that has commas or semicolons between its members.
type Item struct {
	Span
	Gone bool
}

// AllGone reports whether no item stays.
func AllGone(items []Item) bool {
	return !slices.ContainsFunc(items, func(item Item) bool { return !item.Gone })
}

// UpdateList removes the items that are gone, and puts the texts added[i] before item i, or at the end. The separator
// is a sign and white space. The list must have an item, and keep or gain one.
func (e *Editor) UpdateList(items []Item, added map[int][]string, separator string) {
	last := len(items) - 1
	for last >= 0 && items[last].Gone {
		last--
	}
	var waiting []string
	for i, item := range items[:last+1] {
		if waiting = append(waiting, added[i]...); item.Gone {
			e.Replace(Span{item.Start, items[i+1].Start}, "")
		} else if len(waiting) > 0 {
			e.Insert(item.Start, strings.Join(waiting, separator)+separator)
			waiting = nil
		}
	}
	for i := last + 1; i <= len(items); i++ {
		waiting = append(waiting, added[i]...)
	}
	text, end := strings.Join(waiting, separator), items[len(items)-1].End
	if last < 0 {
		e.Replace(Span{items[0].Start, end}, text)
		return
	}
	if text != "" {
		text = separator + text
	}
	if after := e.skipComments(end); text != "" && last == len(items)-1 && after > end && strings.Contains(separator, "\n") {
		sign, rest, _ := strings.Cut(text, "\n") // the comment stays with the item that it follows
		e.Insert(end, sign)
		e.Insert(after, "\n"+rest)
	} else if text != "" || last < len(items)-1 {
		e.Replace(Span{items[last].End, end}, text)
	}
}
