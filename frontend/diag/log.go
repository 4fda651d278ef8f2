package diag

import (
	"fmt"
	"slices"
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
	overrides   []*Override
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
	ignore, fatal := l.treatment(pos, name)
	if ignore || l.options.Silent || l.InSystemHeader(pos) {
		l.dropNotes = true
		return
	}
	severity := Warning
	if fatal {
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

// An Override is a stretch of source in which a pragma decides what becomes of a warning.
type Override struct {
	Name          string
	Ignore, Fatal bool
	From, To      Pos // To is zero while the stretch is open
}

// Override puts o in force, over any earlier one. The caller may close it later.
func (l *Log) Override(o *Override) { l.overrides = append(l.overrides, o) }

// treatment says what becomes of a warning at pos.
func (l *Log) treatment(pos Pos, name string) (ignore, fatal bool) {
	for _, o := range slices.Backward(l.overrides) {
		if o.Name == name && l.isReadBefore(o.From, pos) && (o.To == 0 || l.isReadBefore(pos, o.To)) {
			return o.Ignore, o.Fatal
		}
	}
	fatal, isSet := l.options.Fatal[name]
	return l.options.Disabled[name], fatal || !isSet && l.options.AsErrors
}

// isReadBefore compares two positions in the order in which the preprocessor meets them.
func (l *Log) isReadBefore(a, b Pos) bool {
	chain := func(pos Pos) (inclusions []Pos) {
		for ; pos != 0; pos = l.FileOf(pos).IncludedAt {
			if inclusions = append(inclusions, pos); l.FileOf(pos).Forced {
				inclusions = append(inclusions, 0)
			}
		}
		slices.Reverse(inclusions)
		return inclusions
	}
	return slices.Compare(chain(a), chain(b)) < 0
}
