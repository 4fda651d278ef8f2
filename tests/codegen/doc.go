// Package codegen tests which instructions the compiler chooses.
//
// In the C files of testdata, comments before a function say what its assembly
// text must have on a machine, and after a minus sign what it must lack:
//
//	// amd64: rol -shl -shr
//	// arm64: "ror w0, w0, #27" -lsl
//	unsigned rotate(unsigned x) { return x << 5 | x >> 27; }
//
// Each is a regular expression, in quotes if it has spaces, that must match an
// instruction from the start of its mnemonic. One that the text must have may
// be followed by =N, to say exactly how often. The machines are amd64, amd64-v3
// and arm64. A first line such as "// flags: -fPIC" adds to the command.
package codegen
