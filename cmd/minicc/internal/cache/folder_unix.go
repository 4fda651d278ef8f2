//go:build linux || darwin

package cache

import (
	"os"
	"syscall"
	"time"
)

// makePrivate closes dir to other users, and reports whether what is in it can be trusted.
func makePrivate(dir string) bool {
	info, err := os.Stat(dir)
	if err != nil || int(info.Sys().(*syscall.Stat_t).Uid) != os.Getuid() || info.Mode()&0o022 != 0 {
		return false
	}
	if info.Mode()&0o077 != 0 {
		_ = os.Chmod(dir, 0o700) // the entries are private in any case
	}
	return true
}

// lock waits for its turn at dir, but not for ever: the holder may have been stopped.
func lock(dir string) (unlock func()) {
	const patience, pause = 30 * time.Second, 10 * time.Millisecond
	f, err := os.Open(dir)
	if err != nil {
		return func() {}
	}
	for start := time.Now(); time.Since(start) < patience; time.Sleep(pause) {
		if syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) != syscall.EWOULDBLOCK {
			break
		}
	}
	return func() { f.Close() }
}
