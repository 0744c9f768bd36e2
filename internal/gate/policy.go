package gate

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kbctl/kbctl/internal/ask"
)

// A Policy holds the settings that were given. One that takes a list has an entry on each line.
type Policy map[string]string

// The settings.
const (
	GateSetting     = "gate"
	LogicSetting    = "logic"
	AllowSetting    = "allow"
	OwnSetting      = "own"
	UpstreamSetting = "upstream"
	ProtectSetting  = "protect"
	CheckSetting    = "check"
	MintSetting     = "mint"
	// The database itself applies these two.
	ProtectedSetting = "protected"
	QueueSetting     = "queue"
)

// choices lists the values of each setting, the default first. A setting with none takes a list.
var choices = map[string][]string{
	GateSetting:      {"conservative", "editorial", "consistent"},
	LogicSetting:     {"dl", "el"},
	AllowSetting:     nil,
	OwnSetting:       nil,
	UpstreamSetting:  nil,
	ProtectSetting:   nil,
	CheckSetting:     nil,
	MintSetting:      nil,
	ProtectedSetting: {"false", "true"},
	QueueSetting:     nil,
}

// Set checks the values of a setting, and gives it those. Empty ones are left out, and none means the default.
// Its errors are [ask.UsageError]s.
func (p Policy) Set(name string, values ...string) error {
	values = slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" })
	allowed, known := choices[name]
	switch {
	case !known:
		return ask.UsageError(fmt.Sprintf("unknown setting %q; choose from %s", name, strings.Join(slices.Sorted(maps.Keys(choices)), ", ")))
	case allowed != nil && (len(values) > 1 || len(values) == 1 && !slices.Contains(allowed, values[0])):
		last := len(allowed) - 1
		return ask.UsageError(fmt.Sprintf("%s must be %s or %s", name, strings.Join(allowed[:last], ", "), allowed[last]))
	case name == MintSetting && len(values) > 1:
		return ask.UsageError("mint takes one IRI")
	case name == AllowSetting:
		if err := CheckKinds(values); err != nil {
			return err
		}
	case name == CheckSetting:
		for _, entry := range values {
			if err := validateCheck(entry); err != nil {
				return err
			}
		}
	}
	p[name] = strings.Join(values, "\n")
	return nil
}

// Value returns a setting that has one value.
func (p Policy) Value(name string) string {
	if p[name] == "" {
		return choices[name][0]
	}
	return p[name]
}

// List returns the entries of a setting that takes a list.
func (p Policy) List(name string) []string {
	return strings.FieldsFunc(p[name], func(r rune) bool { return r == '\n' })
}

// Settings returns every setting, with defaults filled in: a string, or a []string for a list.
func (p Policy) Settings() map[string]any {
	settings := map[string]any{}
	for name, values := range choices {
		switch {
		case name == MintSetting:
			settings[name] = p[name]
		case values == nil:
			settings[name] = p.List(name)
		default:
			settings[name] = p.Value(name)
		}
	}
	checks := p.List(CheckSetting)
	for i, entry := range checks {
		checks[i] = checkName(entry)
	}
	settings[CheckSetting] = checks
	return settings
}

// Allows reports whether a kind of change may land.
func (p Policy) Allows(kind string) bool {
	switch gate := p.Value(GateSetting); {
	case slices.Contains(p.List(AllowSetting), kind):
		return true
	case gate == "editorial":
		return slices.Contains(editorial, kind)
	case gate == "consistent":
		return kind != Unsatisfiable && kind != Check
	}
	return kind == Equivalence
}

// IsUpstream reports whether the import at a path, as in [Version.Paths], is a copy of someone else's ontology.
func (p Policy) IsUpstream(path string) bool { return isUpstream(p.List(UpstreamSetting), path) }

// warnsOf reports whether a kind may land only because the gate is not the one that refuses it.
func (p Policy) warnsOf(kind string) bool {
	return kind == Equivalence && p.Allows(kind) && !slices.Contains(p.List(AllowSetting), kind)
}

// conserves reports whether the meaning of terms is looked at.
func (p Policy) conserves() bool { return p.Value(GateSetting) != "consistent" }
