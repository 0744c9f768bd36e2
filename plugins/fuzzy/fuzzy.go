// Package fuzzy is the plugin of that name.
package fuzzy

import "github.com/kbctl/kbctl/plugins"

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string          { return "fuzzy" }
func (plugin) Summary() string       { return "classes and properties that hold to a degree" }
func (plugin) Tasks() []plugins.Task { return nil }
