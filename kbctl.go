// Package kbctl does from Go what the kbctl command does: [Open] a database, [Client.Commit] files through the gate, and
// [Client.Run] a reasoner. It also reads and writes every format that the command knows.
// Package kb has the model, package plugins the reasoners' interface, and package db the history.
package kbctl

import (
	"context"

	"github.com/kbctl/kbctl/internal/syntax"
	"github.com/kbctl/kbctl/kb"
)

// ReadFile reads a file and its imports, telling format and encoding from the content. Imports are found through
// catalog-v001.xml and neighbouring files, never on the network. The warnings are about oddities that lose nothing.
func ReadFile(ctx context.Context, path string) (base *kb.Base, warnings []string, err error) {
	loaded, err := syntax.ReadFiles(ctx, []string{path}, syntax.Options{})
	if err != nil {
		return nil, nil, err
	}
	return loaded.Base, loaded.Warnings, nil
}

// WriteFile writes a knowledge base, without what it imports, in the format that the path's extension names, and
// gzipped if that is followed by ".gz". The file is replaced whole or not at all. Rather than leave out a statement
// that the format cannot hold, WriteFile fails. The same content gives the same bytes.
func WriteFile(path string, base *kb.Base) (warnings []string, err error) {
	return syntax.WriteFile(path, base, "", syntax.WriteOptions{})
}
