// Package conservative is the plugin of that name.
package conservative

import "github.com/kbctl/kbctl/plugins"

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string          { return "conservative" }
func (plugin) Summary() string       { return "whether a change alters the meaning of existing terms" }
func (plugin) Tasks() []plugins.Task { return nil }
