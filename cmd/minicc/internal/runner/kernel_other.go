//go:build !linux

package runner

import "minicc/mid/interp"

// newKernel leaves all to the interpreter, which has the three streams and no files.
func newKernel(string) func(interp.SystemCall) (int64, bool) { return nil }
