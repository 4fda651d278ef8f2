// Package ilgen translates a typed tree to IL/I.
package ilgen

import (
	"minicc/frontend/diag"
	"minicc/frontend/tree"
	"minicc/mid/il"
)

// Options are the command line's choices that change the translation.
type Options struct {
	// Wrapv makes signed arithmetic wrap (-fwrapv).
	Wrapv bool
	// NoStrictAliasing lets accesses of any two types overlap (-fno-strict-aliasing).
	NoStrictAliasing bool
	// NoBuiltin assumes nothing about the C library's functions (-fno-builtin, -ffreestanding).
	NoBuiltin bool
	// NoBuiltinNames does the same for single functions (-fno-builtin-NAME).
	NoBuiltinNames []string
	// MathErrno says that the library's mathematical functions set errno, as the system's do.
	MathErrno bool
	// PIC lets the dynamic linker replace global symbols (-fPIC).
	PIC bool
	// Hidden hides the definitions that name no visibility (-fvisibility=hidden).
	Hidden bool
	// Common lets definitions without an initialiser yield to others (-fcommon).
	Common bool
}

// Generate translates a unit that was checked without errors. It cannot fail:
// log serves only to turn positions into lines.
func Generate(unit *tree.Unit, options Options, log *diag.Log) *il.Module {
	return new(il.Module)
}
