// Package programs tests the whole compiler on C programs.
//
// Each program is compiled for both targets, with and without optimisation and
// with every checker on. It must exit with status 0 and print what gcc's build
// of it prints. The topics meaning and loops attack what the optimiser assumes,
// and they and the topic gnu are built with glibc too.
//
// A program is a file testdata/TOPIC/NAME.c, or a folder testdata/TOPIC/NAME of
// sources that are compiled together. Its first line may give flags for both
// compilers:
//
//	// flags: -fwrapv
//
// The expected output is in NAME.out, and in NAME.arm64.out where that target
// differs. Only gcc writes these files:
//
//	go test ./tests/programs -run 'TestPrograms/TOPIC/NAME' -update
//
// gcc's builds at -O0 and -O1 must agree, unless a line of the program says:
//
//	// The reference is gcc -O0 alone.
//
// The programs that probe the limits of instruction encodings are too large to
// keep, so limits_test.go generates them from the templates in the folder limits.
package programs
