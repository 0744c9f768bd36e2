package repo

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// The settings of a policy.
const (
	gateSetting    = "gate"
	logicSetting   = "logic"
	protectSetting = "protect" // entries, a line each
	// The database itself applies these two.
	protectedSetting = "protected"
	queueSetting     = "queue" // tasks, a line each
)

// choices lists the values of each setting, the default first. A setting with none takes a list.
var choices = map[string][]string{
	gateSetting:      {"conservative", "consistent"},
	logicSetting:     {"dl", "el"},
	protectSetting:   nil,
	protectedSetting: {"false", "true"},
	queueSetting:     nil,
}

// Settings returns every setting of a policy, with defaults filled in: a string, or a []string for a list.
func Settings(policy store.Policy) map[string]any {
	settings := map[string]any{}
	for name, values := range choices {
		switch value := policy.Settings[name]; {
		case values == nil:
			settings[name] = strings.FieldsFunc(value, func(r rune) bool { return r == '\n' })
		case value == "":
			settings[name] = values[0]
		default:
			settings[name] = value
		}
	}
	return settings
}

func guardValues(policy store.Policy) map[string]plugins.Value {
	values := map[string]plugins.Value{}
	for name, value := range policy.Settings {
		values[name] = plugins.Value{Text: value}
	}
	return values
}

// ChangePolicy checks and sets some settings of the branch, each from the values given for it. An empty value
// restores the default. The warnings are for entries that protect nothing.
func (r *Repo) ChangePolicy(ctx context.Context, given map[string][]string) (warnings []string, err error) {
	head, err := r.Head(ctx, r.Branch)
	if err != nil {
		return nil, err
	}
	settings := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		values := slices.DeleteFunc(slices.Clone(given[name]), func(value string) bool { return value == "" })
		if err := checkSetting(name, values); err != nil {
			return nil, err
		}
		if name == protectSetting {
			if values, warnings, err = r.protected(ctx, head, values); err != nil {
				return nil, err
			}
		}
		for i := 0; name == queueSetting && i < len(values); i++ {
			if _, err := r.inquiry(order{Line: values[i]}); err != nil {
				return nil, err
			}
		}
		settings[name] = strings.Join(values, "\n")
	}
	if err := r.create(ctx); err != nil {
		return nil, err
	}
	return warnings, r.SetPolicy(ctx, r.Branch, settings)
}

func checkSetting(name string, values []string) error {
	allowed, known := choices[name]
	switch {
	case !known:
		return ask.UsageError(fmt.Sprintf("unknown setting %q; choose from %s", name, strings.Join(slices.Sorted(maps.Keys(choices)), ", ")))
	case allowed != nil && (len(values) > 1 || len(values) == 1 && !slices.Contains(allowed, values[0])):
		return ask.UsageError(fmt.Sprintf("%s must be %s", name, strings.Join(allowed, " or ")))
	}
	return nil
}

// protected spells out the entries of "protect". A mistyped one would switch the gate off, so each is held against the head.
func (r *Repo) protected(ctx context.Context, head store.Revision, texts []string) (entries, warnings []string, err error) {
	vocabulary, err := r.Vocabulary(ctx, head)
	if err != nil {
		return nil, nil, err
	}
	statements := vocabulary.Statements(kb.AllBoxes)
	entities, prefixes, host := kb.Signature(statements...), source.PrefixesOf(statements), r.Host(ctx, head)
	for _, entry := range texts {
		var matches bool
		if start, isPrefix := strings.CutSuffix(entry, "*"); isPrefix {
			if name, local, ok := strings.Cut(start, ":"); ok && prefixes[name] != "" && !strings.HasPrefix(local, "//") {
				start = prefixes[name] + local
			}
			entry, matches = start+"*", slices.ContainsFunc(entities, func(e kb.Term) bool { return strings.HasPrefix(e.Text(), start) })
		} else if entry == "imports" {
			matches = slices.ContainsFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Imported })
		} else if entry, err = IRIOf(ctx, host, entry); err != nil {
			return nil, nil, err
		} else if matches = slices.ContainsFunc(entities, func(e kb.Term) bool { return e.Text() == entry }); !matches {
			return nil, nil, fmt.Errorf("%s has no term <%s>; to protect a prefix, end it with *", r.Branch, entry)
		}
		if !matches {
			warnings = append(warnings, fmt.Sprintf("protect=%s covers no term that %s has now", entry, r.Branch))
		}
		entries = append(entries, entry)
	}
	return entries, warnings, nil
}
