package driver

import (
	"minicc/backend"
	"minicc/backend/amd64"
	"minicc/backend/arm64"
	"minicc/backend/emit"
	"minicc/backend/lower"
	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/cmdline"
	"minicc/frontend/target"
	"minicc/mid/il"
)

// backends holds the code generator of each target, by its name.
func backends() map[string]func() backend.Target {
	return map[string]func() backend.Target{
		"amd64": func() backend.Target { return amd64.New(amd64.Options{}) },
		"arm64": func() backend.Target { return arm64.New() },
	}
}

// codeGenerator returns the back end for the command line's target.
func (j *job) codeGenerator() backend.Target { return backends()[j.Target.Name]() }

// Machines returns every table of machine operations that IL text may name.
func Machines() []*il.Machine {
	var machines []*il.Machine
	for _, t := range target.All() {
		machines = append(machines, backends()[t.Name]().Machines()...)
	}
	return append(machines, amd64.New(amd64.Options{Extensions: amd64.V3}).Machines()...)
}

// architectures describes every target whose objects the linker can read.
func architectures() (all []*obj.Architecture) {
	for _, t := range target.All() {
		all = append(all, backends()[t.Name]().Architecture())
	}
	return all
}

func (j *job) outputOptions() emit.Options {
	// Only the built-in linker knows whether the executable has fixed addresses.
	mayMove := j.CPP.SystemLibc || j.variant.Movable || j.Stage == cmdline.Object || j.Stage == cmdline.Assembly
	addressing := lower.Addressing{PIC: mayMove || j.Lower.PIC, Shared: j.Lower.PIC}
	return emit.Options{Addressing: addressing, Hardening: j.Hardening, Debug: j.Debug, DebugVersion: j.DebugVersion, Dir: j.debugFolder(), Assembly: j.Stage == cmdline.Assembly}
}
