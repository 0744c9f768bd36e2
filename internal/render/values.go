// Package render sets out answers as the command prints them: as text, as JSON, and as an exit status.
package render

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
	"time"
)

// An Object is a JSON object.
type Object = map[string]any

// marshal leaves IRIs their angle brackets.
func marshal(members Object) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(members)
	return text.Bytes(), err
}

// List returns items in a form that JSON shows as [] rather than null when there are none.
func List[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// Each returns f of every item, as a list that is never null in JSON.
func Each[T, U any](items []T, f func(T) U) []U {
	mapped := make([]U, len(items))
	for i, item := range items {
		mapped[i] = f(item)
	}
	return mapped
}

// OrNull returns nil, which JSON shows as null, for a zero value.
func OrNull[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}

// Count returns "1 revision" or "2 revisions".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Subject returns the first line of a message.
func Subject(message string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(message), "\n")
	return strings.TrimSpace(line)
}

// ShowTime gives the local time, to the minute.
func ShowTime(t time.Time) string { return t.Local().Format("2006-01-02 15:04") }
