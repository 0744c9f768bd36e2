package main

import (
	"os"
	"regexp"
	"testing"

	"github.com/kbctl/kbctl"
)

// Each command that the page for ROBOT's users offers is one that the command line accepts.
func TestRobotPage(t *testing.T) {
	text, err := os.ReadFile("../../docs/robot.md")
	commands := regexp.MustCompile("`(kbctl [^`]*)`").FindAllStringSubmatch(string(text), -1)
	if len(commands) == 0 {
		t.Fatalf("the page has no command: %v", err)
	}
	for _, command := range commands {
		checkExamples(t, newApp(kbctl.Plugins()), command[1])
	}
}
