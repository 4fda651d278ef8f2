package runner

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"minicc/cmd/minicc/internal/driver"
	"minicc/mid/interp"
)

// A reporter says how a run has ended, in terms of the program's own source.
type reporter struct {
	*driver.Loaded
	w io.Writer
}

// conclude returns the exit status.
func (r reporter) conclude(outcome interp.Outcome) int {
	const brokenPipe = 13
	switch {
	case outcome.End == interp.Exited:
		return outcome.Status
	case outcome.End == interp.Trapped:
		signal := cmp.Or(outcome.Signal, interp.PlatformOf(r.Target).TrapSignal)
		if signal != brokenPipe { // of which a shell says nothing either
			r.report(outcome, fmt.Sprint(": the program is ended by signal ", signal))
		}
		return exitSignalled + signal
	case outcome.Unsupported:
		r.report(outcome, Unsupported+strings.ReplaceAll(outcome.Reason, "@", ""))
		return ExitUnsupported
	}
	r.report(outcome, Undefined+outcome.Reason)
	return ExitUndefined
}

// report puts the message at the innermost place in the program, which may be a call of the library.
func (r reporter) report(outcome interp.Outcome, message string) {
	where, calls := r.Name, []string(nil)
	for i, site := range outcome.Stack {
		if r.Library[site.Proc.Sym] {
			continue
		}
		if calls == nil {
			where = r.position(site)
			if callee := r.libraryCallee(outcome.Stack, i); callee != "" && !strings.Contains(message, callee) {
				message += ", in " + callee
			}
		} else if callee := r.libraryCallee(outcome.Stack, i); callee != "" {
			calls = append(calls, callee)
		}
		calls = append(calls, interp.SourceName(site.Proc.Sym)+" at "+r.position(site))
	}
	fmt.Fprintln(r.w, where+message)
	r.printCalls(calls)
	for _, note := range outcome.Notes {
		fmt.Fprintf(r.w, "%s: note: the block was %s here\n", r.position(note.Site), note.What)
	}
}

func (r reporter) position(site interp.Site) string {
	pos := cmp.Or(site.Let.Pos, site.Proc.Pos)
	if pos.File == 0 {
		return r.Name
	}
	return fmt.Sprintf("%s:%d", r.Module.Files[pos.File-1], pos.Line)
}

// libraryCallee names the function of the library that a site of the stack is calling, if any.
func (r reporter) libraryCallee(stack []interp.Site, i int) string {
	if i > 0 && r.Library[stack[i-1].Proc.Sym] {
		return interp.SourceName(stack[i-1].Proc.Sym)
	}
	if callee := stack[i].Callee(); callee != nil && r.Library[callee] { // some have no frame
		return interp.SourceName(callee)
	}
	return ""
}

// printCalls leaves out the middle of a deep stack.
func (r reporter) printCalls(calls []string) {
	const shown = 12 // at each end
	lines := make([]string, len(calls))
	for i, call := range calls {
		if lines[i] = "called from " + call; i == 0 {
			lines[i] = "in " + call
		}
	}
	if hidden := len(lines) - 2*shown; hidden > 1 {
		lines = slices.Replace(lines, shown, shown+hidden, fmt.Sprintf("... %d more calls ...", hidden))
	}
	for _, line := range lines {
		fmt.Fprintln(r.w, "    "+line)
	}
}
