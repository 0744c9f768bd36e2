package main

import (
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/actions"
	"github.com/kbctl/kbctl/plugins/agent"
	"github.com/kbctl/kbctl/plugins/conservative"
	"github.com/kbctl/kbctl/plugins/defaults"
	"github.com/kbctl/kbctl/plugins/fuzzy"
	"github.com/kbctl/kbctl/plugins/owl"
)

// builtinPlugins lists the plugins in the order that help shows them and the gate asks them. Every command
// pays for this call, so a plugin's constructor and its Tasks must do no real work.
func builtinPlugins() []plugins.Plugin {
	return []plugins.Plugin{owl.New(), conservative.New(), defaults.New(), fuzzy.New(), actions.New(), agent.New()}
}
