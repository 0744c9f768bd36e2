package gate

import (
	"context"
	"slices"

	"github.com/kbctl/kbctl/internal/ask"
	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
)

// guards returns the plugins that have a say in the change, and the boxes that they reason with.
// The guards of owl and conservative are left out: the kinds of change take in what they object to.
func (p *Proposal) guards(touched kb.Box) (guards []plugins.Guard, boxes kb.Box) {
	for _, plugin := range p.Plugins {
		guard, ok := plugin.(plugins.Guard)
		if ok && guard.Guards()&touched != 0 && guard.Name() != "owl" && guard.Name() != "conservative" {
			guards, boxes = append(guards, guard), boxes|guard.Guards()
		}
	}
	return guards, boxes
}

func (p *Proposal) has(name string) bool {
	return slices.ContainsFunc(p.Plugins, func(plugin plugins.Plugin) bool { return plugin.Name() == name })
}

// askGuards hears all, even after a refusal, since a later one may be final.
func (j *judgement) askGuards(ctx context.Context, guards []plugins.Guard) error {
	values := map[string]plugins.Value{}
	for name, value := range j.Policy {
		values[name] = plugins.Value{Text: value}
	}
	proposal := &plugins.Proposal{Request: plugins.Request{Base: j.next.whole, Values: values, Host: j.Host}, Old: j.old.whole}
	for _, guard := range guards {
		if j.isFinal() {
			break
		}
		j.Host.Progress("checking the change: "+guard.Name(), 0, 0)
		result, err := ask.Run(ctx, guard.Check, proposal)
		if err != nil {
			return err
		}
		j.warnings = append(j.warnings, result.Warnings...)
		if gravity(result) > 0 {
			j.objections = append(j.objections, result)
		}
	}
	return nil
}

// gravity ranks a guard's result: acceptance, doubt, refusal, final refusal.
func gravity(result *plugins.Result) int {
	switch {
	case result.Final:
		return 3
	case result.Answer == plugins.Unknown:
		return 1
	case result.Refused:
		return 2
	}
	return 0
}
