package repo

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/gate"
	"github.com/kbctl/kbctl/internal/store"
	"github.com/kbctl/kbctl/internal/syntax/source"
	"github.com/kbctl/kbctl/kb"
)

// ChangePolicy checks and sets some settings of the branch, each from the values given for it. An empty value
// restores the default. The warnings are for entries that cover no term.
func (r *Repo) ChangePolicy(ctx context.Context, given map[string][]string) (warnings []string, err error) {
	head, err := r.Head(ctx, r.Branch)
	if err != nil {
		return nil, err
	}
	settings := gate.Policy{}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if err := settings.Set(name, given[name]...); err != nil {
			return nil, err
		}
		switch values := settings.List(name); name {
		case gate.ProtectSetting, gate.OwnSetting:
			entries, idle, err := r.termEntries(ctx, head, name, values)
			if err != nil {
				return nil, err
			}
			settings[name], warnings = strings.Join(entries, "\n"), append(warnings, idle...)
		case gate.MintSetting:
			if settings[name], err = r.firstIRI(ctx, head, settings[name]); err != nil {
				return nil, err
			}
		case gate.QueueSetting:
			for _, line := range values {
				if _, err := r.inquiry(order{Line: line}); err != nil {
					return nil, err
				}
			}
		}
	}
	if err := r.create(ctx); err != nil {
		return nil, err
	}
	return warnings, r.SetPolicy(ctx, r.Branch, settings)
}

// termEntries spells out the entries of "protect" or "own". A mistyped one would change what the gate does, so each is held against the head.
func (r *Repo) termEntries(ctx context.Context, head store.Revision, setting string, texts []string) (entries, warnings []string, err error) {
	vocabulary, err := r.Vocabulary(ctx, head)
	if err != nil {
		return nil, nil, err
	}
	statements := vocabulary.Statements(kb.AllBoxes)
	entities, prefixes, host := kb.Signature(statements...), source.PrefixesOf(statements), r.Host(ctx, head)
	for _, entry := range texts {
		var matches bool
		if start, isPrefix := strings.CutSuffix(entry, "*"); isPrefix {
			start = gate.Expand(start, prefixes)
			entry, matches = start+"*", slices.ContainsFunc(entities, func(e kb.Term) bool { return strings.HasPrefix(e.Text(), start) })
		} else if entry == "imports" && setting == gate.ProtectSetting {
			matches = slices.ContainsFunc(statements, func(s kb.Term) bool { return s.Kind() == kb.Imported })
		} else if entry, err = IRIOf(ctx, host, entry); err != nil {
			return nil, nil, err
		} else if matches = slices.ContainsFunc(entities, func(e kb.Term) bool { return e.Text() == entry }); !matches {
			return nil, nil, fmt.Errorf("%s has no term <%s>; to %s a prefix, end it with *", r.Branch, entry, setting)
		}
		if !matches {
			warnings = append(warnings, fmt.Sprintf("%s=%s covers no term that %s has now", setting, entry, r.Branch))
		}
		entries = append(entries, entry)
	}
	return entries, warnings, nil
}
