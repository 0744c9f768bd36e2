package plugins_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/kbctl/kbctl/kb"
	"github.com/kbctl/kbctl/plugins"
	"github.com/kbctl/kbctl/plugins/owl"
)

// A program calls a plugin as kbctl does: it picks a task, and runs it on a knowledge base.
func Example() {
	class := func(name string) kb.Term { return kb.Leaf(kb.Class, "http://example.org/zoo#"+name) }
	base := kb.NewBase(
		kb.New(kb.SubClassOf, class("Penguin"), class("Bird")),
		kb.New(kb.SubClassOf, class("Bird"), class("Animal")),
	)
	tasks := owl.New().Tasks()
	entails := tasks[slices.IndexFunc(tasks, func(task plugins.Task) bool { return task.Name == "entails" })]

	result, err := entails.Run(context.Background(), &plugins.Request{Base: base, Values: map[string]plugins.Value{
		"axiom": {Terms: []kb.Term{kb.New(kb.SubClassOf, class("Penguin"), class("Animal"))}},
	}})
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(result.Answer)
	// Output: yes
}
