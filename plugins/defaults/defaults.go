// Package defaults is the plugin of that name.
package defaults

import "github.com/kbctl/kbctl/plugins"

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string          { return "defaults" }
func (plugin) Summary() string       { return "what typically holds, by rules with exceptions" }
func (plugin) Tasks() []plugins.Task { return nil }
