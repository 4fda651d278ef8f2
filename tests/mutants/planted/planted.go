//go:build linux

// Package planted switches the faults in a compiler that tests/mutants has built. No other compiler imports it.
//
// Each function stands in the place of an expression, and gives its value unless the environment
// names the fault n. The calls are scattered over code that knows nothing of them, so
// the state is global, and the compiler must run on one thread.
package planted

import (
	"cmp"
	"os"
	"strconv"
	"syscall"
	"unsafe"
)

const (
	// FaultVariable holds the number, from 1, of the fault that is switched on.
	FaultVariable = "MINICC_FAULT"
	// CountsVariable names a file of [MaxFaults] words of 32 bits. Each counts the times that its fault would have changed a value.
	CountsVariable = "MINICC_FAULT_COUNTS"
	// MaxFaults bounds the numbers of faults.
	MaxFaults = 1 << 13
)

var (
	active, _ = strconv.Atoi(os.Getenv(FaultVariable))
	counts    = mapCounts()
	// second passes an operand from [First] to [Second], whatever its type.
	second any
)

func mapCounts() *[MaxFaults]uint32 {
	path := os.Getenv(CountsVariable)
	if path == "" {
		return new([MaxFaults]uint32)
	}
	file, err := syscall.Open(path, syscall.O_RDWR, 0)
	if err != nil {
		panic(err)
	}
	words, err := syscall.Mmap(file, 0, 4*MaxFaults, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	if err != nil {
		panic(err)
	}
	return (*[MaxFaults]uint32)(unsafe.Pointer(&words[0]))
}

// On reports whether the fault is switched on.
func On(n int) bool { return n == active }

// Watch returns a condition that the fault would replace by forced.
func Watch(n int, forced, condition bool) bool {
	if condition != forced {
		counts[n]++
	}
	return condition
}

// Negate returns the condition, or its negation.
func Negate(n int, condition bool) bool { return condition != strikes(n) }

func strikes(n int) bool {
	counts[n]++
	return On(n)
}

// Less is a < b, or a <= b.
func Less[T cmp.Ordered](n int, a, b T) bool { return a < b || a == b && strikes(n) }

// Greater is a > b, or a >= b.
func Greater[T cmp.Ordered](n int, a, b T) bool { return Less(n, b, a) }

// AtMost is a <= b, or a < b.
func AtMost[T cmp.Ordered](n int, a, b T) bool { return a < b || a == b && !strikes(n) }

// AtLeast is a >= b, or a > b.
func AtLeast[T cmp.Ordered](n int, a, b T) bool { return AtMost(n, b, a) }

type integer interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr
}

// Nudge is x, or x + by.
func Nudge[T integer](n, by int, x T) T {
	if strikes(n) {
		return x + T(by)
	}
	return x
}

// First is a, or b. The call of [Second] that follows gives the other.
func First[T any](n int, a, b T) T {
	if strikes(n) {
		a, b = b, a
	}
	second = b
	return a
}

// Second returns the operand that [First] has kept. Its own only tells the type.
func Second[T any](T) T {
	kept, _ := second.(T) // a nil interface has no type
	return kept
}
