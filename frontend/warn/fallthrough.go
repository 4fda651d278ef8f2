package warn

import (
	"regexp"
	"strings"

	"minicc/frontend/diag"
	"minicc/frontend/tree"
)

// fall is what a walker keeps to find where one case of a switch runs into the next.
type fall struct {
	isCase []bool // by Label.Index
	// from is the statement from which control arrives here. It is zero if there is none since
	// the last case label, or if the program has said that it means to fall through.
	from diag.Pos
	// pending waits for the statement after its label: to fall into a jump, or out of the switch, does no harm.
	pending  passage
	passages []passage
	ifs      int // around this place, within the innermost switch; gcc looks at no label in those
}

// A passage is a fall from a statement into a case label.
type passage struct{ from, label diag.Pos }

// Announced returns what stands in the tree for an empty statement with the attribute fallthrough.
func (w *Watcher) Announced(pos diag.Pos) tree.Stmt {
	b := &tree.Block{At: tree.At{Pos: pos}}
	w.announced[b] = true
	return b
}

// beginCode is called before a statement that does something.
func (k *walker) beginCode() {
	if k.pending != (passage{}) && k.isLive(k.here) {
		k.passages, k.pending = append(k.passages, k.pending), passage{}
	}
}

// endCode is called after it.
func (k *walker) endCode(pos diag.Pos) {
	if k.from = 0; k.isLive(k.here) {
		k.from = pos
	}
}

// leaveCase is called at a jump.
func (k *walker) leaveCase() {
	if k.from = 0; k.isLive(k.here) {
		k.pending = passage{}
	}
}

func (k *walker) meetLabel(s *tree.Place) {
	switch {
	case !k.fallthroughs || k.from == 0:
	case k.hasExcuse(s.Pos) || k.hasExcuse(k.log.SpelledAt(s.Pos)):
		k.from = 0
	case k.isCase[s.Label.Index]:
		if k.ifs == 0 {
			k.pending = passage{k.from, s.Pos}
		}
		k.from = 0
	}
}

func (k *walker) reportFalls() {
	for _, p := range k.passages {
		k.log.Warnf(p.from, "implicit-fallthrough", "this statement may fall through")
		k.log.Notef(p.label, "to here")
	}
}

// hasExcuse reports whether one of the comments just before the label at pos says that control falls through.
func (w *Watcher) hasExcuse(pos diag.Pos) bool {
	text := w.log.TextBefore(pos)
	for {
		comment, before, ok := lastComment(text)
		if !ok {
			return false
		}
		if w.excuse == nil {
			w.excuse = regexp.MustCompile(excuseAt(w.log.Level("implicit-fallthrough")))
		}
		if w.excuse.MatchString(comment) {
			return true
		}
		text = before
	}
}

// lastComment returns the contents of the comment with which text ends, if it does, and what comes before it.
func lastComment(text string) (comment, before string, ok bool) {
	trimmed := strings.TrimRight(text, " \t\n\f\v\\")
	if inside, ok := strings.CutSuffix(trimmed, "*/"); ok {
		if start := strings.LastIndex(inside, "/*"); start >= 0 {
			return inside[start+len("/*"):], inside[:start], true
		}
	}
	if !strings.Contains(text[len(trimmed):], "\n") {
		return "", "", false
	}
	line := strings.LastIndexByte(trimmed, '\n') + 1
	start := strings.LastIndex(trimmed[line:], "//")
	if start < 0 {
		return "", "", false
	}
	return trimmed[line+start+len("//"):], trimmed[:line+start], true
}

// excuseAt returns the pattern for the comments that gcc accepts at a level of -Wimplicit-fallthrough.
func excuseAt(level int) string {
	const (
		fill     = `[ \t.!]*`
		forLint  = `-fallthrough|@fallthrough@|lint -fallthrough[ \t]*`
		capitals = `(ELSE,? |INTENTIONAL(LY)? )?FALL(S | |-)?THR(OUGH|U)`
		initials = `(Else,? |Intentional(ly)? )?Fall((s | |-)[Tt]|t)hr(ough|u)`
		small    = `([Ee]lse,? |[Ii]ntentional(ly)? )?fall(s | |-)?thr(ough|u)`
	)
	switch level {
	case 1:
		return ``
	case 2:
		return `(?i)falls?[ \t-]*thr(ough|u)`
	case 3:
		return `^(` + forLint + `|` + fill + `(` + capitals + `|` + initials + `|` + small + `)` + fill + `(-.*)?)$`
	case 4:
		return `^(` + forLint + `|[ \t]*FALLTHR(OUGH|U)[ \t]*)$`
	}
	return `$.^` // none
}
