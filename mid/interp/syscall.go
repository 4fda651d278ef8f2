package interp

import (
	"io"
	"time"
)

// Linux's error numbers, which a system call returns negated.
const (
	errIO           = 5
	errBadFile      = 9
	errNoMemory     = 12
	errInvalid      = 22
	errNotTerminal  = 25
	errNotSeekable  = 29
	errNotSupported = 38
)

// A systemCall is a call that is emulated, with its numbers. There are three
// streams and no files, the clocks tick once a reading, and no signal is caught,
// so that a run reaches nothing outside it and gives the same trace each time.
type systemCall struct {
	amd64, arm64 int64
	run          func(m *machine, args [6]int64) int64
}

func systemCalls() []systemCall {
	gives := func(result int64) func(*machine, [6]int64) int64 {
		return func(*machine, [6]int64) int64 { return result }
	}
	return []systemCall{
		{0, 63, (*machine).read},
		{1, 64, (*machine).write},
		{20, 66, (*machine).writev},
		{3, 57, gives(0)},                // close
		{5, 80, gives(-errNotSupported)}, // fstat
		{8, 62, gives(-errNotSeekable)},  // lseek
		{16, 29, gives(-errNotTerminal)}, // ioctl
		{9, 222, (*machine).mmap},
		{11, 215, (*machine).munmap},
		{25, 216, (*machine).mremap},
		{10, 226, gives(0)},           // mprotect
		{28, 233, gives(-errInvalid)}, // madvise
		{12, 214, gives(0)},           // brk, which never moves
		{13, 134, gives(0)},           // rt_sigaction
		{14, 135, gives(0)},           // rt_sigprocmask
		{39, 172, gives(1)},           // getpid
		{186, 178, gives(1)},          // gettid
		{62, 129, (*machine).kill},
		{200, 130, (*machine).kill}, // tkill
		{234, 131, func(m *machine, args [6]int64) int64 { return m.kill([6]int64{1: args[2]}) }},      // tgkill
		{228, 113, func(m *machine, args [6]int64) int64 { return m.clock(args[1], time.Nanosecond) }}, // clock_gettime
		{96, 169, func(m *machine, args [6]int64) int64 { return m.clock(args[0], time.Microsecond) }}, // gettimeofday
		{60, 93, (*machine).exit},
		{231, 94, (*machine).exit}, // exit_group
	}
}

func (m *machine) syscall(number int64, operands []Value) int64 {
	var args [6]int64
	for i, v := range operands {
		args[i] = v.Bits()
	}
	for _, call := range systemCalls() {
		if m.target == "arm64" && number == call.arm64 || m.target != "arm64" && number == call.amd64 {
			return call.run(m, args)
		}
	}
	m.stuck("system call %d is not emulated", number)
	return 0
}

func (m *machine) read(args [6]int64) int64 {
	if args[0] != 0 {
		return -errBadFile
	}
	if m.Stdin == nil {
		return 0
	}
	n, err := m.Stdin.Read(m.writable(args[1], args[2]))
	if n == 0 && err != nil && err != io.EOF {
		return -errIO
	}
	return int64(n)
}

func (m *machine) write(args [6]int64) int64 {
	stream, bytes := m.Stdout, m.readable(args[1], args[2])
	if args[0] == 2 {
		stream = m.Stderr
	} else if args[0] != 1 {
		return -errBadFile
	}
	if stream != nil {
		if _, err := stream.Write(bytes); err != nil {
			return -errIO
		}
	}
	return args[2]
}

func (m *machine) writev(args [6]int64) (total int64) {
	for i := range args[2] {
		piece := args[1] + 16*i
		n := m.write([6]int64{args[0], m.loadWord(piece), m.loadWord(piece + 8)})
		if n < 0 {
			return n
		}
		total += n
	}
	return total
}

func (m *machine) mmap(args [6]int64) int64 {
	const fixed, anonymous = 0x10, 0x20
	if args[3]&(fixed|anonymous) != anonymous {
		return -errNotSupported
	}
	if address := m.newRegion(alignUp(args[1], pageSize), nil); address != 0 {
		return address
	}
	return -errNoMemory
}

// munmap gives back only the end of a mapping, or all of it.
func (m *machine) munmap(args [6]int64) int64 {
	r, start := m.regionOf(args[0]), int64(uint32(args[0]))
	if rest := int64(len(r.bytes)) - start; r.sym == nil && 0 < rest && rest <= alignUp(args[1], pageSize) {
		m.mapped -= rest
		if r.bytes = r.bytes[:start]; start == 0 {
			r.bytes = nil
		}
	}
	return 0
}

// mremap only moves pages to a place that is mapped already.
func (m *machine) mremap(args [6]int64) int64 {
	const moveToFixed = 3
	if args[3] != moveToFixed {
		return -errNoMemory
	}
	copy(m.writable(args[4], args[2]), m.readable(args[0], args[1]))
	m.munmap(args)
	return args[4]
}

func (m *machine) kill(args [6]int64) int64 {
	if args[1] != 0 {
		m.end(Trapped, "signal %d", args[1])
	}
	return 0
}

// clock writes seconds, and then the rest in the given unit.
func (m *machine) clock(address int64, unit time.Duration) int64 {
	m.now += time.Millisecond
	m.store(address, Int(int64(m.now/time.Second)))
	m.store(address+8, Int(int64(m.now%time.Second/unit)))
	return 0
}

func (m *machine) exit(args [6]int64) int64 {
	m.outcome.Status = int(uint8(args[0]))
	m.end(Exited, "")
	return 0
}
