//go:build linux || darwin

package cache

import (
	"debug/elf"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"minicc/backend/obj"
	"minicc/tests/toolchain"
)

// A fixture is an empty cache, and a compiler that counts its calls.
type fixture struct {
	*testing.T
	dir      string
	compiles atomic.Int32
}

func newFixture(t *testing.T) *fixture {
	f := &fixture{T: t, dir: filepath.Join(t.TempDir(), "cache")}
	t.Setenv("MINICC_CACHE", f.dir)
	return f
}

func (f *fixture) get() {
	arch := &obj.Architecture{Name: "amd64", Machine: elf.EM_X86_64}
	library, err := Runtime(arch, "core", func() (*obj.Object, error) {
		f.compiles.Add(1)
		return &obj.Object{Arch: arch, Dir: "marker"}, nil
	})
	if err != nil || obj.Extract([]*obj.Library{library}, nil).Dir != "marker" {
		f.Errorf("got %v, %v", library, err)
	}
}

func (f *fixture) expect(compiles int32, entries int) []string {
	f.Helper()
	paths, _ := filepath.Glob(filepath.Join(f.dir, "*"))
	if got := f.compiles.Load(); got != compiles || len(paths) != entries {
		f.Fatalf("%d compiles and the entries %v; want %d and %d", got, paths, compiles, entries)
	}
	return paths
}

func TestManyAtOnceCompileOnce(t *testing.T) {
	f := newFixture(t)
	var all sync.WaitGroup
	for range 20 {
		all.Go(f.get)
	}
	all.Wait()
	for _, path := range append(f.expect(1, 1), f.dir) {
		if info, err := os.Stat(path); err != nil || info.Mode()&0o077 != 0 {
			t.Errorf("%s is not private", path)
		}
	}
}

func TestDamagedEntryIsRebuilt(t *testing.T) {
	f := newFixture(t)
	f.get()
	toolchain.Check(f, os.Truncate(f.expect(1, 1)[0], 10))
	f.get()
	f.get()
	f.expect(2, 1)
}

func TestFolderThatOthersCanWriteIsNotTrusted(t *testing.T) {
	f := newFixture(t)
	f.get()
	toolchain.Check(f, os.Chmod(f.dir, 0o777))
	f.get()
	f.expect(2, 1)
}

func TestWorksWithoutAFolder(t *testing.T) {
	f := newFixture(t)
	toolchain.Check(f, os.WriteFile(f.dir, nil, 0o600))
	f.get()
	f.expect(1, 0)
}

func TestOldBuildsAreRemoved(t *testing.T) {
	f := newFixture(t)
	installation, _, err := identify()
	toolchain.Check(f, err)
	toolchain.Check(f, os.Mkdir(f.dir, 0o700))
	plant := func(name string, age time.Duration) string {
		path := filepath.Join(f.dir, name)
		toolchain.Check(f, os.WriteFile(path, nil, 0o600))
		toolchain.Check(f, os.Chtimes(path, time.Time{}, time.Now().Add(-age)))
		return path
	}
	plant(prefix+installation+"-replaced-arm64", 0)
	plant(prefix+"elsewhere-stale-amd64", 2*maxAge)
	kept := []string{plant(prefix+"elsewhere-recent-amd64", time.Hour), plant("not-ours", 2*maxAge)}
	f.get()
	f.expect(1, 3)
	for _, path := range kept {
		_, err := os.Stat(path)
		toolchain.Check(f, err)
	}
}
