package interp

import "math/big"

// A platform is all that a run needs to know of the module's target.
type platform struct {
	column int // in numbers
	state  stateLayout
}

// numbers holds the number of one system call on each platform.
type numbers [2]int64

func (m *machine) platform() platform {
	const nearest, up, down, toZero = big.ToNearestEven, big.ToPositiveInf, big.ToNegativeInf, big.ToZero
	if m.target == "arm64" {
		return platform{1, stateLayout{0, [...]uint64{1, 2, 4, 8, 16}, 54, [...]big.RoundingMode{nearest, up, down, toZero}, false}}
	}
	return platform{0, stateLayout{0x37f<<32 | 0x1f80, [...]uint64{1, 4, 8, 16, 32}, 13, [...]big.RoundingMode{nearest, down, up, toZero}, true}}
}
