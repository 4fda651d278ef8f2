package interp

import "math/bits"

// The only signals are those that the program sends to itself.
type signals struct {
	// actions holds the words of the kernel's struct sigaction for each.
	actions          map[int64]action
	blocked, pending signalSet
}

type action struct{ handler, flags, restorer, mask datum }

// A signalSet has the bit 1<<(n-1) for signal n.
type signalSet int64

func only(signal int64) signalSet { return 1 << (signal - 1) }

const (
	lastSignal = 64

	unstoppable      signalSet = 1<<(9-1) | 1<<(19-1)                          // SIGKILL, SIGSTOP
	ignoredByDefault signalSet = 1<<(17-1) | 1<<(18-1) | 1<<(23-1) | 1<<(28-1) // SIGCHLD, SIGCONT, SIGURG, SIGWINCH

	defaultHandler, ignoringHandler = 0, 1

	wantsInformation = 0x4         // SA_SIGINFO
	noDefer          = 0x4000_0000 // SA_NODEFER
	resetHandler     = 0x8000_0000 // SA_RESETHAND
)

// An interruption is what a system call needs to end, once a handler has returned.
type interruption struct {
	result  int64
	blocked signalSet
}

func (m *machine) signalAction(args arguments) int64 {
	signal, given, previous := args[0].Bits(), args[1], args[2]
	if signal < 1 || signal > lastSignal || given.Bits() != 0 && only(signal)&unstoppable != 0 {
		return -errInvalid
	}
	old, ok := m.actions[signal]
	if !ok {
		old = action{number(defaultHandler), number(0), number(0), number(0)}
	}
	if given.Bits() != 0 {
		m.actions[signal] = action{m.loadWord(given), m.loadWord(given.plus(8)), m.loadWord(given.plus(16)), m.loadWord(given.plus(24))}
	}
	for i, word := range []datum{old.handler, old.flags, old.restorer, old.mask} {
		if previous.Bits() != 0 {
			m.storeWord(previous.plus(8*int64(i)), word)
		}
	}
	return 0
}

func (m *machine) signalMask(args arguments) int64 {
	const block, unblock, set = 0, 1, 2
	old := m.blocked
	if args[1].Bits() != 0 {
		word := m.loadWord(args[1])
		switch given := signalSet(m.decide(&word, "a system call")) &^ unstoppable; args[0].Bits() {
		case block:
			m.blocked |= given
		case unblock:
			m.blocked &^= given
		case set:
			m.blocked = given
		default:
			return -errInvalid
		}
	}
	if args[2].Bits() != 0 {
		m.storeWord(args[2], number(int64(old)))
	}
	return 0
}

func (m *machine) pendingSignals(args arguments) int64 {
	m.storeWord(args[0], number(int64(m.pending)))
	return 0
}

func (m *machine) kill(args arguments) int64 {
	if pid := args[0].Bits(); pid != processID && pid != 0 {
		m.unsupported("a signal to another process")
	}
	return m.raise(args[1].Bits())
}

func (m *machine) raise(signal int64) int64 {
	if signal < 0 || signal > lastSignal {
		return -errInvalid
	}
	if signal != 0 {
		m.pending |= only(signal)
	}
	return 0
}

// endSystemCall calls the handler of a signal that is due, or else gives the call its result.
func (m *machine) endSystemCall(result int64) {
	for m.pending&^m.blocked != 0 {
		signal := int64(bits.TrailingZeros64(uint64(m.pending&^m.blocked))) + 1
		m.pending &^= only(signal)
		switch a, ok := m.actions[signal]; {
		case ok && a.handler.Bits() == ignoringHandler:
		case ok && a.handler.Bits() != defaultHandler:
			m.handle(signal, a, result)
			return
		case only(signal)&ignoredByDefault == 0:
			m.outcome.Signal = int(signal)
			m.end(Trapped, "signal %d", signal)
		}
	}
	m.complete(number(result))
}

func (m *machine) handle(signal int64, a action, result int64) {
	const informationSize = 128
	handler, flags, args := m.calleeAt(&a.handler), a.flags.Bits(), []datum{number(signal)}
	if handler.Proc == nil {
		m.unsupported("@%s is called, but not defined", handler.Name)
	}
	base, interrupted := m.sp, &interruption{result, m.blocked}
	if m.blocked |= signalSet(a.mask.Bits()); flags&noDefer == 0 {
		m.blocked |= only(signal)
	}
	if flags&resetHandler != 0 {
		delete(m.actions, signal)
	}
	if flags&wantsInformation != 0 {
		information := m.newOnStack(temporary, "the information on a signal", informationSize, 8)
		information.isUnwritten, information.initial = false, []byte{byte(signal)}
		args = append(args, information.pointer(0), number(0))
	}
	m.push(handler.Proc, args, base)
	m.interrupted = interrupted
}
