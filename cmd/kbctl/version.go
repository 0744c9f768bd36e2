package main

import (
	"fmt"
	"runtime/debug"

	"github.com/kbctl/kbctl/internal/render"
	"github.com/kbctl/kbctl/internal/terminal"
)

// version is set in releases, with -ldflags "-X main.version=v1.2.3".
var version string

func printVersion(asJSON bool) error {
	text := version
	if info, ok := debug.ReadBuildInfo(); ok && text == "" {
		text = info.Main.Version
	}
	if asJSON {
		return terminal.PrintJSON(render.Object{"version": text})
	}
	fmt.Fprintln(terminal.Stdout, "kbctl", text)
	return nil
}
