// Package actions is the plugin of that name.
package actions

import "github.com/kbctl/kbctl/plugins"

type plugin struct{}

// New returns the plugin.
func New() plugins.Plugin { return plugin{} }

func (plugin) Name() string          { return "actions" }
func (plugin) Summary() string       { return "what actions do, and plans made of them" }
func (plugin) Tasks() []plugins.Task { return nil }
