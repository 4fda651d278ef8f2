package runner

import (
	"io/fs"
	"regexp"
	"slices"
	"strconv"

	"golang.org/x/sys/unix"

	"minicc/mid/interp"
	"minicc/runtime"
)

// A kernel passes a program's system calls on to this machine's. Memory, signals and
// the end of the process are left to the interpreter.
type kernel struct {
	platform interp.Platform
	// names holds the system calls, by their numbers on the target.
	names  map[int64]string
	direct map[string]directCall
	// files holds the host's descriptor for each of the program's, or is closed. So the
	// program cannot reach those of minicc itself, and gets the numbers that it would alone.
	files []int
}

const (
	closed   = -1
	maxFiles = 1 << 16
)

func newKernel(target string) func(interp.SystemCall) (int64, bool) {
	k := &kernel{platform: interp.PlatformOf(target), names: map[int64]string{}, direct: directCalls()}
	header, _ := fs.ReadFile(runtime.Files(), runtime.TargetFolder(target, runtime.HostedHeaders)+"/bits/system_calls.h")
	for _, match := range regexp.MustCompile(`SYS_(\w+) (\d+)`).FindAllStringSubmatch(string(header), -1) {
		number, _ := strconv.ParseInt(match[2], 10, 64)
		k.names[number] = match[1]
	}
	for stream := range 3 {
		host, _ := unix.FcntlInt(uintptr(stream), unix.F_DUPFD, 3) // closed if it fails
		k.files = append(k.files, host)
	}
	return k.call
}

func (k *kernel) call(c interp.SystemCall) (result int64, ok bool) {
	name := k.names[c.Number]
	switch name {
	case "openat":
		return k.open(c), true
	case "close":
		return k.close(c.Int(0)), true
	case "dup":
		return k.duplicate(c.Int(0), 0), true
	case "dup3":
		return k.replace(c.Int(0), c.Int(1)), true
	case "pipe2":
		return k.pipe(c), true
	case "fcntl":
		return k.control(c), true
	case "ioctl":
		return k.controlDevice(c), true
	case "fstat", "newfstatat":
		return k.status(c, name == "fstat"), true
	case "readv", "writev":
		return k.transferPieces(c, k.direct[name[:len(name)-1]]), true
	case "mmap":
		return k.mapFile(c)
	case "clone", "execve", "wait4":
		c.Refuse("it starts another process, or waits for one")
	case "setitimer", "rt_sigsuspend":
		c.Refuse("it needs a timer or a signal from outside")
	}
	if call, ok := k.direct[name]; ok {
		return k.pass(c, call), true
	}
	return 0, false
}

// failure returns what a system call gives for an error.
func failure(err error) int64 {
	number, _ := err.(unix.Errno)
	return -int64(number)
}

// host returns the host's descriptor for one of the program's.
func (k *kernel) host(descriptor int64) int {
	switch n := int(int32(descriptor)); {
	case n == unix.AT_FDCWD:
		return n
	case 0 <= n && n < len(k.files):
		return k.files[n]
	}
	return closed
}

// adopt gives the program the lowest free descriptor from least on.
func (k *kernel) adopt(host int, least int64) int64 {
	for ; ; least++ {
		for int64(len(k.files)) <= least {
			k.files = append(k.files, closed)
		}
		if k.files[least] == closed {
			k.files[least] = host
			return least
		}
	}
}

func (k *kernel) open(c interp.SystemCall) int64 {
	host, err := unix.Openat(k.host(c.Int(0)), c.String(1), k.hostFlags(c.Int(2)), uint32(c.Int(3)))
	if err != nil {
		return failure(err)
	}
	return k.adopt(host, 0)
}

// hostFlags translates the two flags of open that differ between the targets.
func (k *kernel) hostFlags(flags int64) int {
	directory := k.platform.OpenDirectory
	host := int(flags &^ (directory | directory<<1))
	if flags&directory != 0 {
		host |= unix.O_DIRECTORY
	}
	if flags&(directory<<1) != 0 {
		host |= unix.O_NOFOLLOW
	}
	return host
}

func (k *kernel) close(descriptor int64) int64 {
	host := k.host(descriptor)
	if host < 0 {
		return failure(unix.EBADF)
	}
	k.files[slices.Index(k.files, host)] = closed
	return failure(unix.Close(host))
}

func (k *kernel) duplicate(descriptor, least int64) int64 {
	if least < 0 || least >= maxFiles {
		return failure(unix.EINVAL)
	}
	host, err := unix.Dup(k.host(descriptor))
	if err != nil {
		return failure(err)
	}
	return k.adopt(host, least)
}

func (k *kernel) replace(descriptor, replaced int64) int64 {
	switch {
	case k.host(descriptor) < 0 || replaced < 0 || replaced >= maxFiles:
		return failure(unix.EBADF)
	case descriptor == replaced:
		return failure(unix.EINVAL)
	}
	k.close(replaced)
	return k.duplicate(descriptor, replaced)
}

func (k *kernel) pipe(c interp.SystemCall) int64 {
	var ends [2]int
	if err := unix.Pipe2(ends[:], int(c.Int(1))); err != nil {
		return failure(err)
	}
	c.Fill(0, encode(int32(k.adopt(ends[0], 0)), int32(k.adopt(ends[1], 0))))
	return 0
}

func (k *kernel) control(c interp.SystemCall) int64 {
	const lockSize = 32
	switch c.Int(1) {
	case unix.F_DUPFD, unix.F_DUPFD_CLOEXEC:
		return k.duplicate(c.Int(0), c.Int(2))
	case unix.F_GETFD, unix.F_SETFD, unix.F_GETFL, unix.F_SETFL:
		return k.pass(c, direct(unix.SYS_FCNTL, file, number, number))
	case unix.F_SETLK, unix.F_SETLKW:
		return k.pass(c, direct(unix.SYS_FCNTL, file, number, in(lockSize)))
	}
	c.Refuse("this command of fcntl is not passed on")
	return 0
}

func (k *kernel) controlDevice(c interp.SystemCall) int64 {
	const modesSize, windowSize = 36, 8
	switch c.Int(1) {
	case unix.TCGETS:
		return k.pass(c, direct(unix.SYS_IOCTL, file, number, out(modesSize)))
	case unix.TCSETS, unix.TCSETSW, unix.TCSETSF:
		return k.pass(c, direct(unix.SYS_IOCTL, file, number, in(modesSize)))
	case unix.TIOCGWINSZ:
		return k.pass(c, direct(unix.SYS_IOCTL, file, number, out(windowSize)))
	}
	c.Refuse("this request of ioctl is not passed on")
	return 0
}

// status writes the target's struct stat.
func (k *kernel) status(c interp.SystemCall, isOpen bool) int64 {
	var s unix.Stat_t
	var err error
	place := 1
	if isOpen {
		err = unix.Fstat(k.host(c.Int(0)), &s)
	} else {
		place, err = 2, unix.Fstatat(k.host(c.Int(0)), c.String(1), &s, int(c.Int(3)))
	}
	if err != nil {
		return failure(err)
	}
	middle := encode(uint64(s.Nlink), s.Mode, s.Uid, s.Gid, int32(0), uint64(s.Rdev))
	if k.platform.ModeFirst {
		middle = encode(s.Mode, uint32(s.Nlink), s.Uid, s.Gid, uint64(s.Rdev), int64(0))
	}
	c.Fill(place, encode(uint64(s.Dev), s.Ino, middle, s.Size, int64(s.Blksize), s.Blocks, s.Atim, s.Mtim, s.Ctim))
	return 0
}

// transferPieces is readv or writev, by a read or a write for each piece.
func (k *kernel) transferPieces(c interp.SystemCall, transfer directCall) (total int64) {
	for i := range c.Int(2) {
		piece := c.Vector(1, i)
		n := k.pass(piece, transfer)
		if n < 0 && total == 0 {
			return n
		}
		if total += max(n, 0); n < piece.Int(2) {
			break
		}
	}
	return total
}

// mapFile gives the program a copy, so it must not expect to write through the mapping.
func (k *kernel) mapFile(c interp.SystemCall) (result int64, ok bool) {
	protection, flags := c.Int(2), c.Int(3)
	if flags&unix.MAP_ANONYMOUS != 0 {
		return 0, false
	}
	if flags&unix.MAP_FIXED != 0 || flags&unix.MAP_SHARED != 0 && protection&unix.PROT_WRITE != 0 || uint64(c.Int(1)) > maxTransfer {
		c.Refuse("a mapping of a file is only a copy, of at most 1 GB and at no fixed address")
	}
	contents := make([]byte, c.Int(1))
	n, err := unix.Pread(k.host(c.Int(4)), contents, c.Int(5))
	if err != nil {
		return failure(err), true
	}
	return c.Map(contents[:n]), true
}
