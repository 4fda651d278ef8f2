package driver

import (
	"fmt"

	"minicc/backend"
	"minicc/cmd/minicc/internal/cmdline"
)

func newTarget(t cmdline.Target) (backend.Target, error) {
	return nil, fmt.Errorf("this build of minicc cannot generate code for %s", t.Arch)
}

func (j *job) backendOptions() backend.Options {
	// Only the built-in linker is sure to make an executable with fixed addresses.
	mayMove := j.CPP.SystemLibc || j.Stage == cmdline.Object || j.Stage == cmdline.Assembly
	return backend.Options{
		PIC:          mayMove || j.Lower.PIC,
		Shared:       j.Lower.PIC,
		Debug:        j.Debug,
		Assembly:     j.Stage == cmdline.Assembly,
		Optimise:     j.Optimise,
		FramePointer: j.FramePointer,
		Disabled:     j.DisabledPasses,
	}
}
