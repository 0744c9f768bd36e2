// Package agent is the plugin of that name.
package agent

import "github.com/kbctl/kbctl/plugins"

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string          { return "agent" }
func (plugin) Summary() string       { return "pursue goals, and plan again when the world changes" }
func (plugin) Tasks() []plugins.Task { return nil }
