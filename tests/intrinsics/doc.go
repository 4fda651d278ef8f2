// Package intrinsics compares each function of the tables of intrinsics with gcc's.
//
// A program is made from a table. It calls each function on random and awkward arguments, with
// several values of each immediate, and prints a digest of the results and of the memory that
// the arguments point to. Every build of it by minicc must print what gcc's build does.
package intrinsics
