package compare

import (
	"fmt"
	"io"
	"os"
	"sync"

	"golang.org/x/term"
)

// A progress keeps one line on a terminal up to date. Anywhere else it writes nothing.
type progress struct {
	mu                  sync.Mutex
	terminal            io.Writer
	done, failed, total int
}

const eraseLine = "\r\x1b[K"

func newProgress(w io.Writer, total int) *progress {
	if file, ok := w.(*os.File); !ok || !term.IsTerminal(int(file.Fd())) || os.Getenv("TERM") == "dumb" {
		w = io.Discard
	}
	return &progress{terminal: w, total: total}
}

func (p *progress) start(name string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	failures := ""
	if p.failed > 0 {
		failures = fmt.Sprintf(", %d failed", p.failed)
	}
	fmt.Fprintf(p.terminal, "%s[%d/%d%s] %.50s", eraseLine, p.done, p.total, failures, name)
}

func (p *progress) finish(ok bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.done++
	if !ok {
		p.failed++
	}
}

func (p *progress) clear() { fmt.Fprint(p.terminal, eraseLine) }
