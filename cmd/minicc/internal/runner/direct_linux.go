package runner

import (
	"encoding/binary"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"

	"minicc/mid/interp"
)

// A directCall is a system call that means the same on both targets, and only needs its arguments copied.
type directCall struct {
	number     uintptr // on the host
	parameters []parameter
}

func direct(number uintptr, parameters ...parameter) directCall {
	return directCall{number, parameters}
}

// A parameter is a kind of argument. Any pointer but a buffer may be null.
type parameter struct {
	kind parameterKind
	size int64
}

type parameterKind int

const (
	isNumber parameterKind = iota
	isFile
	isPath
	isInput  // points to size bytes that the kernel reads
	isOutput // that it writes
	isSource // points to as many bytes as the next argument says
	isBuffer // has room for that many, and the result says how many the kernel has written
)

var (
	number = parameter{kind: isNumber}
	file   = parameter{kind: isFile}
	path   = parameter{kind: isPath}
	source = parameter{kind: isSource}
	buffer = parameter{kind: isBuffer}
)

func in(size int64) parameter  { return parameter{isInput, size} }
func out(size int64) parameter { return parameter{isOutput, size} }

func directCalls() map[string]directCall {
	const time, limit, usage, times, names = 16, 16, 144, 32, 390 // the sizes of structures
	return map[string]directCall{
		"read":          direct(unix.SYS_READ, file, buffer, number),
		"write":         direct(unix.SYS_WRITE, file, source, number),
		"pread64":       direct(unix.SYS_PREAD64, file, buffer, number, number),
		"pwrite64":      direct(unix.SYS_PWRITE64, file, source, number, number),
		"lseek":         direct(unix.SYS_LSEEK, file, number, number),
		"flock":         direct(unix.SYS_FLOCK, file, number),
		"fsync":         direct(unix.SYS_FSYNC, file),
		"fdatasync":     direct(unix.SYS_FDATASYNC, file),
		"truncate":      direct(unix.SYS_TRUNCATE, path, number),
		"ftruncate":     direct(unix.SYS_FTRUNCATE, file, number),
		"faccessat":     direct(unix.SYS_FACCESSAT, file, path, number),
		"fchmod":        direct(unix.SYS_FCHMOD, file, number),
		"fchmodat":      direct(unix.SYS_FCHMODAT, file, path, number),
		"fchown":        direct(unix.SYS_FCHOWN, file, number, number),
		"fchownat":      direct(unix.SYS_FCHOWNAT, file, path, number, number, number),
		"utimensat":     direct(unix.SYS_UTIMENSAT, file, path, in(2*time), number),
		"umask":         direct(unix.SYS_UMASK, number),
		"mkdirat":       direct(unix.SYS_MKDIRAT, file, path, number),
		"mknodat":       direct(unix.SYS_MKNODAT, file, path, number, number),
		"unlinkat":      direct(unix.SYS_UNLINKAT, file, path, number),
		"linkat":        direct(unix.SYS_LINKAT, file, path, file, path, number),
		"symlinkat":     direct(unix.SYS_SYMLINKAT, path, file, path),
		"readlinkat":    direct(unix.SYS_READLINKAT, file, path, buffer, number),
		"renameat":      direct(unix.SYS_RENAMEAT2, file, path, file, path),
		"getdents64":    direct(unix.SYS_GETDENTS64, file, buffer, number),
		"getcwd":        direct(unix.SYS_GETCWD, buffer, number),
		"chdir":         direct(unix.SYS_CHDIR, path),
		"fchdir":        direct(unix.SYS_FCHDIR, file),
		"getppid":       direct(unix.SYS_GETPPID),
		"getuid":        direct(unix.SYS_GETUID),
		"geteuid":       direct(unix.SYS_GETEUID),
		"getgid":        direct(unix.SYS_GETGID),
		"getegid":       direct(unix.SYS_GETEGID),
		"clock_gettime": direct(unix.SYS_CLOCK_GETTIME, number, out(time)),
		"clock_getres":  direct(unix.SYS_CLOCK_GETRES, number, out(time)),
		"nanosleep":     direct(unix.SYS_NANOSLEEP, in(time)),
		"times":         direct(unix.SYS_TIMES, out(times)),
		"getrusage":     direct(unix.SYS_GETRUSAGE, number, out(usage)),
		"prlimit64":     direct(unix.SYS_PRLIMIT64, number, number, in(limit), out(limit)),
		"sched_yield":   direct(unix.SYS_SCHED_YIELD),
		"uname":         direct(unix.SYS_UNAME, out(names)),
		"getrandom":     direct(unix.SYS_GETRANDOM, buffer, number, number),
	}
}

// maxTransfer bounds the bytes of one call. The kernel too may move fewer than it is asked to.
const maxTransfer = 1 << 30

// pass makes a system call of the host, on copies of the program's memory.
func (k *kernel) pass(c interp.SystemCall, call directCall) int64 {
	var words [6]uintptr
	var copies [6][]byte
	var pinned runtime.Pinner
	defer pinned.Unpin()
	for i, p := range call.parameters {
		switch words[i] = uintptr(c.Int(i)); {
		case p.kind == isFile:
			words[i] = uintptr(k.host(c.Int(i)))
		case i > 0 && call.parameters[i-1].kind == isBuffer:
			words[i] = uintptr(len(copies[i-1]))
		case p.kind == isSource:
			copies[i] = c.Bytes(i, c.Int(i+1))
		case p.kind == isBuffer:
			copies[i] = make([]byte, min(uint64(c.Int(i+1)), maxTransfer))
		case p.kind == isNumber || words[i] == 0:
		case p.kind == isPath:
			copies[i] = append([]byte(c.String(i)), 0)
		case p.kind == isInput:
			copies[i] = c.Bytes(i, p.size)
		case p.kind == isOutput:
			copies[i] = make([]byte, p.size)
		}
		if copies[i] != nil {
			start := unsafe.SliceData(copies[i])
			pinned.Pin(start)
			words[i] = uintptr(unsafe.Pointer(start))
		}
	}
	result, failed := uintptr(0), unix.EINTR
	for failed == unix.EINTR { // by a signal of Go's own
		result, _, failed = unix.Syscall6(call.number, words[0], words[1], words[2], words[3], words[4], words[5])
	}
	if failed == unix.EPIPE {
		c.Raise(int64(unix.SIGPIPE))
	}
	if failed != 0 {
		return failure(failed)
	}
	for i, p := range call.parameters {
		if p.kind == isBuffer {
			c.Fill(i, copies[i][:result])
		} else if p.kind == isOutput {
			c.Fill(i, copies[i])
		}
	}
	return int64(result)
}

// encode lays out values of fixed sizes as both targets do.
func encode(fields ...any) (bytes []byte) {
	for _, field := range fields {
		bytes, _ = binary.Append(bytes, binary.LittleEndian, field)
	}
	return bytes
}
