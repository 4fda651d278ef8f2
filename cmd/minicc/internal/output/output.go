// Package output writes files so that nothing is lost.
//
// A file is written under a temporary name and then renamed. So a failure, a
// full disk or an interrupt leaves the old file whole and nothing else behind,
// and an executable can be replaced while it runs.
package output

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Permissions of new files, before the umask.
const (
	Plain      fs.FileMode = 0o666
	Executable fs.FileMode = 0o777
)

// Write makes data the contents of the file at path.
func Write(path string, data []byte, perm fs.FileMode) error {
	err := Produce(path, func(name string) error { return os.WriteFile(name, data, perm) })
	if cause := errors.Unwrap(err); cause != nil { // without the temporary name
		return fmt.Errorf("cannot write %s: %w", path, cause)
	}
	return err
}

// Produce calls create with the name of a file to make, which then takes the place of
// the one at path. A device or a pipe cannot be replaced, so create gets its own name.
func Produce(path string, create func(name string) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() || isDescriptor(path) {
		return create(path)
	}
	if info, err := os.Lstat(path); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
	}
	dir, _ := filepath.Split(path)
	return WithTemporary(dir, func(name string) error {
		if err := create(name); err != nil {
			return err
		}
		return os.Rename(name, path)
	})
}

// isDescriptor reports whether path names one of the process's open files.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/")
}

// WithTemporary calls use with an unused name that starts with dir, which is empty or ends
// in a separator. What has that name is removed afterwards, or if the process is interrupted.
func WithTemporary(dir string, use func(name string) error) error {
	name := fmt.Sprintf("%s.minicc-%016x", dir, rand.Uint64())
	defer postponeInterrupts()()
	defer os.RemoveAll(name)
	return use(name)
}
