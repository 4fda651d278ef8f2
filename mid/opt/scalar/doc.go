// Package scalar holds the passes that work on values: they find constants, equal
// values, ranges and dead variables, and move or regroup pure lets. They leave
// memory alone, and change control flow only by deciding a branch. Package opt
// says what a pass takes and gives.
package scalar
