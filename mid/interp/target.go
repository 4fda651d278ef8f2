package interp

import "math/big"

// A Platform is all that a run needs to know of the module's target.
type Platform struct {
	// TrapSignal is the signal with which a trap ends a process.
	TrapSignal int
	// OpenDirectory is O_DIRECTORY, and half of O_NOFOLLOW.
	OpenDirectory int64
	// ModeFirst is set if struct stat has st_mode before st_nlink.
	ModeFirst bool

	column      int  // in numbers
	negativeNaN bool // the sign of the NaN that an invalid operation makes
	state       stateLayout
}

// numbers holds the number of one system call on each platform.
type numbers [2]int64

// PlatformOf returns the platform of a module's target.
func PlatformOf(target string) Platform {
	const nearest, up, down, toZero = big.ToNearestEven, big.ToPositiveInf, big.ToNegativeInf, big.ToZero
	const sigill, sigtrap = 4, 5
	if target == "arm64" {
		return Platform{
			TrapSignal: sigtrap, OpenDirectory: 0o40000, ModeFirst: true, column: 1,
			state: stateLayout{0, [...]uint64{1, 2, 4, 8, 16}, 54, [...]big.RoundingMode{nearest, up, down, toZero}, false},
		}
	}
	return Platform{
		TrapSignal: sigill, OpenDirectory: 0o200000, negativeNaN: true,
		state: stateLayout{0x37f<<32 | 0x1f80, [...]uint64{1, 4, 8, 16, 32}, 13, [...]big.RoundingMode{nearest, down, up, toZero}, true},
	}
}

func (m *machine) platform() Platform { return PlatformOf(m.target) }
