package kbctl_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/kbctl/kbctl"
	"github.com/kbctl/kbctl/kb"
)

func Example() {
	folder, err := os.MkdirTemp("", "zoo")
	if err != nil {
		log.Panic(err)
	}
	defer func() { _ = os.RemoveAll(folder) }()
	path := filepath.Join(folder, "zoo.ttl")

	sparrow, bird := kb.Leaf(kb.Class, "http://example.org/zoo#Sparrow"), kb.Leaf(kb.Class, "http://example.org/zoo#Bird")
	if _, err := kbctl.WriteFile(path, kb.NewBase(kb.New(kb.SubClassOf, sparrow, bird))); err != nil {
		log.Panic(err)
	}

	base, _, err := kbctl.ReadFile(context.Background(), path)
	if err != nil {
		log.Panic(err)
	}
	fmt.Println(base.Axioms(kb.TBox))
	// Output: [SubClassOf(<http://example.org/zoo#Sparrow> <http://example.org/zoo#Bird>)]
}
