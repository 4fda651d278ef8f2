package diag

import (
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Terminal escape sequences, in gcc's choice of colours.
const (
	bold    = "\x1b[1m"
	red     = "\x1b[1;31m"
	green   = "\x1b[1;32m"
	magenta = "\x1b[1;35m"
	cyan    = "\x1b[1;36m"
	plain   = "\x1b[0m"
)

// maxExcerpt is how many bytes of a long line are shown on each side of the caret.
const maxExcerpt = 120

// Print writes every diagnostic to w.
func (l *Log) Print(w io.Writer, colour bool) {
	if len(l.diagnostics) > 0 {
		io.WriteString(w, l.render(colour))
	}
}

// String returns what Print would write, without colour.
func (l *Log) String() string { return l.render(false) }

func (l *Log) render(colour bool) string {
	p := printer{log: l, colour: colour}
	for _, d := range l.diagnostics {
		p.diagnostic(d)
	}
	if l.errors >= MaxErrors {
		fmt.Fprintf(&p.out, "stopped after %d errors\n", MaxErrors)
	}
	return p.out.String()
}

type printer struct {
	log      *Log
	colour   bool
	out      strings.Builder
	lastFile *File // whose include chain has been shown
}

func (p *printer) paint(colour, text string) string {
	if !p.colour {
		return text
	}
	return colour + text + plain
}

func (p *printer) diagnostic(d Diagnostic) {
	where := "minicc"
	if d.Pos != 0 {
		p.includeChain(p.log.FileOf(d.Pos))
		where = p.log.Position(d.Pos).String()
	}
	colour := [...]string{Note: cyan, Warning: magenta, Error: red}[d.Severity]
	fmt.Fprintf(&p.out, "%s %s %s", p.paint(bold, where+":"), p.paint(colour, d.Severity.String()+":"), printable(d.Message))
	switch {
	case d.Name != "" && d.Severity == Error:
		fmt.Fprintf(&p.out, " [-Werror=%s]", d.Name)
	case d.Name != "":
		fmt.Fprintf(&p.out, " [-W%s]", d.Name)
	}
	p.out.WriteByte('\n')
	if d.Pos != 0 {
		p.excerpt(d.Pos)
	}
}

// includeChain says how f was reached. The middle of a very long chain is left out.
func (p *printer) includeChain(f *File) {
	if f == p.lastFile {
		return
	}
	p.lastFile = f
	var chain []string
	for ; f.IncludedAt != 0; f = p.log.FileOf(f.IncludedAt) {
		file, line := p.log.Line(f.IncludedAt)
		chain = append(chain, p.paint(bold, fmt.Sprintf("%s:%d", file, line)))
	}
	const kept = 6
	if len(chain) > 2*kept+1 {
		gap := fmt.Sprintf("(%d more)", len(chain)-2*kept)
		chain = append(append(chain[:kept:kept], gap), chain[len(chain)-kept:]...)
	}
	if len(chain) > 0 {
		fmt.Fprintf(&p.out, "In file included from %s:\n", strings.Join(chain, ",\n                 from "))
	}
}

// excerpt shows the source line with a caret under pos.
func (p *printer) excerpt(pos Pos) {
	before, after := p.log.sourceLine(pos)
	if len(before) > maxExcerpt {
		before = "..." + before[len(before)-maxExcerpt:]
	}
	if len(after) > maxExcerpt {
		after = after[:maxExcerpt] + "..."
	}
	before, after = printable(before), printable(after)
	indent := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, before)
	_, line := p.log.Line(pos)
	number := fmt.Sprintf("%5d", line)
	fmt.Fprintf(&p.out, "%s | %s%s\n%*s | %s%s\n", number, before, after, len(number), "", indent, p.paint(green, "^"))
}

// printable replaces what a terminal would obey or could not show.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if r != '\t' && unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, s)
}
