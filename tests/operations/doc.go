// Package operations tests the back ends on IL, which reaches what C seldom does:
// every operation on every type, with operands that are constants, fresh loads,
// long-lived variables and spilled ones. The interpreter says what is right.
//
// The programs are seeded; -programs and -first choose others.
package operations
