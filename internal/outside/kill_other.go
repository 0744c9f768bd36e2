//go:build !unix

package outside

import "os/exec"

func killWithChildren(*exec.Cmd) {}
