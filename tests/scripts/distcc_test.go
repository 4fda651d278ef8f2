package scripts

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"minicc/tests/toolchain"
)

// distcc preprocesses here and compiles on a daemon. The object must be the one that minicc makes alone.
func TestDistcc(t *testing.T) {
	distcc, daemon := toolchain.Find(t, "distcc", "distcc"), toolchain.Find(t, "distccd", "distcc")
	dir := publicFolder(t)
	compiler := filepath.Join(dir, "minicc")
	toolchain.Run(t, dir, "cp", minicc.Path(t), compiler)
	toolchain.Write(t, dir, "commands", compiler+"\n")
	toolchain.Write(t, dir, "prog.c", "#include <stdio.h>\nint main(void) { printf(\"%d\\n\", ANSWER); }\n")
	address := startDaemon(t, daemon, filepath.Join(dir, "commands"))

	flags := []string{"-O2", "-DANSWER=42", "-c", "prog.c", "-o"}
	client := []string{"env", "DISTCC_HOSTS=" + address, "DISTCC_FALLBACK=0", "DISTCC_VERBOSE=1", "DISTCC_DIR=" + dir, distcc, compiler}
	if log := toolchain.Run(t, dir, append(append(client, flags...), "remote.o")...); !strings.Contains(log, "compiled on 127.0.0.1") {
		t.Errorf("the daemon did not do the work:\n%s", log)
	}
	minicc.Compile(t, dir, append(flags, "local.o")...)
	toolchain.Run(t, dir, "cmp", "remote.o", "local.o")
}

// publicFolder returns a temporary folder that the daemon can read after it has given up being root.
func publicFolder(t *testing.T) string {
	dir, err := os.MkdirTemp("", "minicc-distcc-")
	if err == nil {
		t.Cleanup(func() { os.RemoveAll(dir) })
		err = os.Chmod(dir, 0o755)
	}
	toolchain.Check(t, err)
	return dir
}

// startDaemon runs distccd on a free port of the loopback interface, for only the listed commands.
func startDaemon(t *testing.T, daemon, commandList string) (address string) {
	free, err := net.Listen("tcp", "127.0.0.1:0")
	toolchain.Check(t, err)
	free.Close()
	cmd := exec.Command(daemon, "--daemon", "--no-detach", "--log-stderr", "--jobs=1",
		"--listen=127.0.0.1", "--allow=127.0.0.1", fmt.Sprint("--port=", free.Addr().(*net.TCPAddr).Port))
	cmd.Env = append(os.Environ(), "DISTCC_CMDLIST="+commandList)
	toolchain.Check(t, cmd.Start())
	t.Cleanup(func() {
		cmd.Process.Signal(syscall.SIGTERM) // on which it ends its children too
		cmd.Wait()
	})
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(20 * time.Millisecond) {
		if connection, err := net.Dial("tcp", free.Addr().String()); err == nil {
			connection.Close()
			return free.Addr().String()
		} else if time.Now().After(deadline) {
			t.Fatalf("distccd did not start: %v", err)
		}
	}
}
