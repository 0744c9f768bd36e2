package main

import (
	"fmt"
	"runtime/debug"
)

// version is set in releases, with -ldflags "-X main.version=v1.2.3".
var version string

func printVersion(asJSON bool) error {
	text := version
	if info, ok := debug.ReadBuildInfo(); ok && text == "" {
		text = info.Main.Version
	}
	if asJSON {
		return printJSON(object{"version": text})
	}
	fmt.Fprintln(stdout, "kbctl", text)
	return nil
}
