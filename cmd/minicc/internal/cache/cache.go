// Package cache keeps the compiled runtime between runs of minicc.
//
// An entry is one part of it, for one build of the compiler and one target. The cache only
// ever saves time: whatever goes wrong with it, the runtime is compiled again.
package cache

import (
	"bytes"
	"fmt"
	"hash/fnv"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"minicc/backend/obj"
	"minicc/cmd/minicc/internal/output"
)

const (
	prefix = "runtime-"

	// Entries of compilers installed elsewhere may be in use still. They go when
	// they are this old, or when there are this many newer ones.
	maxAge     = 30 * 24 * time.Hour
	maxEntries = 64
)

// An entry is where a part of the runtime is kept.
type entry struct{ dir, installation, build, path string }

func locate(arch *obj.Architecture, name string) (e entry, canKeep bool) {
	dir, ok := privateFolder()
	installation, build, err := identify()
	path := filepath.Join(dir, fmt.Sprintf("%s%s-%s-%s-%s", prefix, installation, build, name, arch.Name))
	return entry{dir, installation, build, path}, ok && err == nil
}

// Kept is [Runtime] for a part that may not be needed after all: it returns nil where that would compile.
func Kept(arch *obj.Architecture, name string) *obj.Library {
	if e, canKeep := locate(arch, name); canKeep {
		return load(e.path, arch)
	}
	return nil
}

// Runtime returns the part of the runtime for arch that has a name, calling compile if it is not in the cache.
func Runtime(arch *obj.Architecture, name string, compile func() (*obj.Object, error)) (*obj.Library, error) {
	e, canKeep := locate(arch, name)
	if canKeep {
		if library := load(e.path, arch); library != nil {
			return library, nil
		}
		// When many compilers start at once, one does the work and the rest wait for it.
		defer lock(e.dir)()
		if library := load(e.path, arch); library != nil {
			return library, nil
		}
	}
	object, err := compile()
	if err != nil {
		return nil, err
	}
	data := obj.MarshalCache(object)
	if canKeep && output.Write(e.path, data, 0o600) == nil {
		removeOld(e.dir, e.installation, e.build)
	}
	return obj.OpenLibrary(data, arch)
}

// load returns nil if the entry is missing or damaged.
func load(path string, arch *obj.Architecture) *obj.Library {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	library, _ := obj.OpenLibrary(data, arch)
	return library
}

// privateFolder returns the cache's folder, if there is one that only this user can write to.
func privateFolder() (dir string, ok bool) {
	if dir = os.Getenv("MINICC_CACHE"); dir == "" {
		base, err := os.UserCacheDir()
		if err != nil {
			return "", false
		}
		dir = filepath.Join(base, "minicc")
	}
	return dir, os.MkdirAll(dir, 0o700) == nil && makePrivate(dir)
}

// identify returns one hash for where this compiler is installed, and one for which build it is.
func identify() (installation, build string, err error) {
	path, err := os.Executable()
	if err != nil {
		return "", "", err
	}
	f, err := os.Open("/proc/self/exe") // right even if the file at path has just been replaced
	if err != nil {
		if f, err = os.Open(path); err != nil {
			return "", "", err
		}
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return "", "", err
	}
	// The first page of an ELF file from Go's linker has a note with a hash of all
	// that went into it. For other files, the time of writing has to do.
	const goBuildIDNote = "\x04\x00\x00\x00Go\x00\x00"
	page := make([]byte, 4096)
	if _, err := io.ReadFull(f, page); err != nil {
		return "", "", err
	}
	if !bytes.Contains(page, []byte(goBuildIDNote)) {
		page = fmt.Append(page, info.Size(), info.ModTime().UnixNano())
	}
	return hash([]byte(path)), hash(page), nil
}

func hash(data []byte) string {
	h := fnv.New64a()
	h.Write(data)
	return fmt.Sprintf("%016x", h.Sum64())
}

// removeOld removes the entries of the builds that this one has replaced, and stale ones of any build.
func removeOld(dir, installation, build string) {
	entries, _ := os.ReadDir(dir)
	var files []os.FileInfo
	for _, file := range entries {
		if info, err := file.Info(); err == nil && strings.HasPrefix(file.Name(), prefix) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b os.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for i, f := range files {
		replaced := strings.HasPrefix(f.Name(), prefix+installation)
		if !strings.Contains(f.Name(), build) && (replaced || time.Since(f.ModTime()) > maxAge) || i >= maxEntries {
			os.Remove(filepath.Join(dir, f.Name()))
		}
	}
}
