// Package vectors tests the operators on GNU C's vectors against gcc.
//
// Each program in testdata applies operations to random vectors of every type, and prints a hash of the
// results for each type. Its output, on every processor, must be that of gcc's build, which NAME.out holds.
// With -DVERBOSE a program prints a line for each operation.
//
//	go test ./tests/vectors -update   has gcc write those files
//	go test ./tests/vectors -all      tries each program on each processor, at -O0 too
package vectors
