package output

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// checkOnly checks that path has these contents, and that its folder holds nothing else.
func checkOnly(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("the file holds %q, %v; want %q", got, err, want)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out")
	if err := Write(path, []byte("old"), Plain); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path := oldFile(t)
	err := Produce(path, func(name string) error { return errors.Join(os.WriteFile(name, []byte("ha"), Plain), syscall.ENOSPC) })
	if !errors.Is(err, syscall.ENOSPC) {
		t.Errorf("got %v", err)
	}
	checkOnly(t, path, "old")
}

func TestWriteFollowsALink(t *testing.T) {
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := Write(link, []byte("new"), Plain); err != nil {
		t.Fatal(err)
	}
	checkOnly(t, path, "new")
}

func TestInterruptLeavesNoLitter(t *testing.T) {
	const variable = "MINICC_TEST_INTERRUPTED_OUTPUT"
	if path := os.Getenv(variable); path != "" {
		_ = Produce(path, func(name string) error {
			self, _ := os.FindProcess(os.Getpid())
			err := errors.Join(os.WriteFile(name, []byte("ha"), Plain), self.Signal(syscall.SIGTERM))
			time.Sleep(100 * time.Millisecond)
			return errors.Join(err, errors.New("as a linker fails when it is interrupted too"))
		})
		return
	}
	path := oldFile(t)
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), variable+"="+path)
	if err := child.Run(); err == nil || err.Error() != "signal: terminated" {
		t.Errorf("the child ended with %v", err)
	}
	checkOnly(t, path, "old")
}
