package diag

import (
	"fmt"
	"strings"
)

// Severity says how serious a diagnostic is.
type Severity uint8

// The severities. A Note belongs to the error or warning before it.
const (
	Note Severity = iota
	Warning
	Error
)

// String returns the word that introduces a diagnostic of this severity.
func (s Severity) String() string { return [...]string{"note", "warning", "error"}[s] }

// Diagnostic is one message about the source.
type Diagnostic struct {
	Severity Severity
	Pos      Pos
	Message  string
	Name     string // of the warning, as in -Wno-NAME; empty for plain errors
}

// Options says what becomes of warnings. The zero value shows them all.
type Options struct {
	Silent   bool            // -w
	AsErrors bool            // -Werror
	Disabled map[string]bool // -Wno-NAME, and -WNAME for false
	Fatal    map[string]bool // -Werror=NAME, and -Wno-error=NAME for false
}

// Set applies a flag of the -W family, given without the "-W".
func (o *Options) Set(flag string) {
	if o.Disabled == nil {
		o.Disabled, o.Fatal = map[string]bool{}, map[string]bool{}
	}
	flag, off := strings.CutPrefix(flag, "no-")
	name, value, _ := strings.Cut(flag, "=")
	switch {
	case flag == "error":
		o.AsErrors = !off
	case name == "error":
		o.Fatal[value] = !off
		o.Disabled[value] = o.Disabled[value] && off
	default:
		o.Disabled[name] = off || value == "0"
	}
}

// MaxErrors is the number of errors that a Log keeps.
const MaxErrors = 50

// Log collects the files and the diagnostics of one translation unit.
type Log struct {
	options     Options
	files       []*File
	lastPos     Pos
	diagnostics []Diagnostic
	errors      int
	seen        map[Diagnostic]bool
	dropNotes   bool // the last error or warning was dropped, so its notes are too
	ignored     []*IgnoredRange
}

// NewLog returns an empty Log.
func NewLog(options Options) *Log { return &Log{options: options} }

// Errorf reports an error.
func (l *Log) Errorf(pos Pos, format string, args ...any) {
	l.add(Diagnostic{Severity: Error, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Warnf reports a warning, unless it is switched off or lies in a system header.
// The name is gcc's for the warning, without the "-W".
func (l *Log) Warnf(pos Pos, name, format string, args ...any) {
	if l.options.Silent || l.options.Disabled[name] || l.InSystemHeader(pos) || l.isIgnored(pos, name) {
		l.dropNotes = true
		return
	}
	severity := Warning
	if fatal, set := l.options.Fatal[name]; fatal || !set && l.options.AsErrors {
		severity = Error
	}
	l.add(Diagnostic{severity, pos, fmt.Sprintf(format, args...), name})
}

// Notef adds a note to the last error or warning.
func (l *Log) Notef(pos Pos, format string, args ...any) {
	if !l.dropNotes {
		l.diagnostics = append(l.diagnostics, Diagnostic{Severity: Note, Pos: pos, Message: fmt.Sprintf(format, args...)})
	}
}

// add keeps d unless it repeats an earlier diagnostic, as the uses of a macro's
// argument do, or there are too many errors already.
func (l *Log) add(d Diagnostic) {
	l.dropNotes = l.seen[d] || l.errors >= MaxErrors
	if l.dropNotes {
		return
	}
	if l.seen == nil {
		l.seen = map[Diagnostic]bool{}
	}
	l.seen[d] = true
	l.diagnostics = append(l.diagnostics, d)
	if d.Severity == Error {
		l.errors++
	}
}

// Failed reports whether there has been an error.
func (l *Log) Failed() bool { return l.errors > 0 }

// Diagnostics returns what has been reported, in order.
func (l *Log) Diagnostics() []Diagnostic { return l.diagnostics }

// IgnoredRange is a stretch of source in which a pragma has switched a warning off.
type IgnoredRange struct {
	Name     string
	From, To Pos // in one file; To is zero while the range is open
}

// Ignore switches a warning off within r, which the caller may close later.
func (l *Log) Ignore(r *IgnoredRange) { l.ignored = append(l.ignored, r) }

func (l *Log) isIgnored(pos Pos, name string) bool {
	for _, r := range l.ignored {
		if r.Name == name && r.From <= pos && (r.To == 0 || pos < r.To) && l.FileOf(pos) == l.FileOf(r.From) {
			return true
		}
	}
	return false
}
