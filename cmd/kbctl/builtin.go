package main

import (
	"github.com/kbctl/kbctl/plugins"
)

// builtinPlugins lists the plugins in the order that help shows them. Every command pays for
// this call, so a plugin's constructor and its Tasks must do no real work.
func builtinPlugins() []plugins.Plugin {
	return []plugins.Plugin{}
}
