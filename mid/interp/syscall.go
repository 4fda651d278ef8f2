package interp

import (
	"io"
	"time"

	"minicc/mid/il"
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
// streams and no files, the clocks tick once a reading, and no signal comes from outside,
// so that a run reaches nothing outside it and gives the same trace each time.
type systemCall struct {
	numbers numbers
	run     func(m *machine, args arguments) int64
}

type arguments [6]datum

const processID = 1

func systemCalls() []systemCall {
	gives := func(result int64) func(*machine, arguments) int64 {
		return func(*machine, arguments) int64 { return result }
	}
	return []systemCall{
		{numbers{0, 63}, (*machine).read},
		{numbers{1, 64}, (*machine).write},
		{numbers{20, 66}, (*machine).writev},
		{numbers{3, 57}, gives(0)},                // close
		{numbers{5, 80}, gives(-errNotSupported)}, // fstat
		{numbers{8, 62}, gives(-errNotSeekable)},  // lseek
		{numbers{16, 29}, gives(-errNotTerminal)}, // ioctl
		{numbers{9, 222}, (*machine).mmap},
		{numbers{11, 215}, (*machine).munmap},
		{numbers{25, 216}, (*machine).mremap},
		{numbers{10, 226}, (*machine).mprotect},
		{numbers{28, 233}, gives(-errInvalid)},         // madvise
		{numbers{12, 214}, gives(0)},                   // brk, which never moves
		{numbers{13, 134}, (*machine).signalAction},    // rt_sigaction
		{numbers{14, 135}, (*machine).signalMask},      // rt_sigprocmask
		{numbers{127, 136}, (*machine).pendingSignals}, // rt_sigpending
		{numbers{39, 172}, gives(processID)},           // getpid
		{numbers{186, 178}, gives(processID)},          // gettid
		{numbers{62, 129}, (*machine).kill},
		{numbers{200, 130}, (*machine).kill}, // tkill
		{numbers{234, 131}, func(m *machine, args arguments) int64 { return m.raise(args[2].Bits()) }},           // tgkill
		{numbers{228, 113}, func(m *machine, args arguments) int64 { return m.clock(args[1], time.Nanosecond) }}, // clock_gettime
		{numbers{96, 169}, func(m *machine, args arguments) int64 { return m.clock(args[0], time.Microsecond) }}, // gettimeofday
		{numbers{60, 93}, (*machine).exit},
		{numbers{231, 94}, (*machine).exit}, // exit_group
	}
}

func (m *machine) syscall(operands []datum) int64 {
	for i := range operands {
		m.decide(&operands[i], "a system call")
		operands[i].escape()
	}
	m.watch(Event{Action: "syscall"}, operands)
	var args arguments
	copy(args[:], operands[1:])
	n := operands[0].Bits()
	if m.Kernel != nil {
		if result, ok := m.Kernel(SystemCall{n, m, args}); ok {
			return result
		}
	}
	for _, call := range systemCalls() {
		if n == call.numbers[m.platform().column] {
			return call.run(m, args)
		}
	}
	m.unsupported("system call %d is not emulated", n)
	return 0
}

func (m *machine) read(args arguments) int64 {
	const mostAtOnce = 1 << 16
	if args[0].Bits() != 0 {
		return -errBadFile
	}
	if m.Stdin == nil {
		return 0
	}
	bytes := make([]byte, min(args[2].unsigned(), mostAtOnce))
	n, err := m.Stdin.Read(bytes)
	if n == 0 && err != nil && err != io.EOF {
		return -errIO
	}
	m.access(&args[1], int64(n), writing).setBytes(bytes[:n])
	return int64(n)
}

func (m *machine) write(args arguments) int64 {
	stream, descriptor, size := m.Stdout, args[0].Bits(), m.decide(&args[2], "a system call")
	if descriptor == 2 {
		stream = m.Stderr
	} else if descriptor != 1 {
		return -errBadFile
	}
	from := m.access(&args[1], size, reading)
	bytes := make([]byte, size)
	for i := range size {
		b := from.plus(i).read(il.I8)
		bytes[i] = uint8(b.Bits())
		m.output(descriptor, b)
	}
	if stream != nil {
		if _, err := stream.Write(bytes); err != nil {
			return -errIO
		}
	}
	return size
}

func (m *machine) writev(args arguments) (total int64) {
	for i := range args[2].Bits() {
		n := m.write(arguments{args[0], m.loadWord(args[1].plus(16 * i)), m.loadWord(args[1].plus(16*i + 8))})
		if n < 0 {
			return n
		}
		total += n
	}
	return total
}

// clock writes seconds, and then the rest in the given unit.
func (m *machine) clock(address datum, unit time.Duration) int64 {
	m.now += time.Millisecond
	m.storeWord(address, number(int64(m.now/time.Second)))
	m.storeWord(address.plus(8), number(int64(m.now%time.Second/unit)))
	return 0
}

func (m *machine) exit(args arguments) int64 {
	m.outcome.Status = int(uint8(args[0].Bits()))
	m.end(Exited, "")
	return 0
}
