// Package calls holds the passes that look across calls: inlining, recursion,
// arguments, the C library, and the symbols that a module needs. Package opt says
// what a pass takes and gives.
package calls
