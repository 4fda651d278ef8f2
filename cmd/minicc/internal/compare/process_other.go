//go:build !unix

package compare

import "os/exec"

// cancelWithChildren changes nothing where there are no process groups.
func cancelWithChildren(*exec.Cmd) {}
