package driver

import (
	"fmt"

	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/mid/il"
)

func newTarget(t cmdline.Target) (backend.Target, error) {
	switch t.Arch {
	case "amd64":
		return amd64.New(amd64.Options{V3: t.AVX2}), nil
	case "arm64":
		return arm64.New(), nil
	}
	return nil, fmt.Errorf("this build of minicc cannot generate code for %s", t.Arch)
}

// Machines returns every table of machine operations that IL text may name.
func Machines() []*il.Machine {
	var machines []*il.Machine
	for _, arch := range []string{"amd64", "arm64"} {
		if target, err := newTarget(cmdline.Target{Arch: arch}); err == nil {
			machines = append(machines, target.Machines()...)
		}
	}
	return machines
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
