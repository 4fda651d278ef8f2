package diag

import "fmt"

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
	isInvalid   bool // there has been an error that is not a warning
	excused     map[Pos]bool
	marks       []mark
	suggestions int

	// What #pragma GCC diagnostic has said.
	stretches    []stretch
	pushed       []map[string]treatment
	pragmaLevels map[string]int
}

// NewLog returns an empty Log.
func NewLog(options Options) *Log {
	return &Log{options: options, seen: map[Diagnostic]bool{}, excused: map[Pos]bool{}, pragmaLevels: map[string]int{}}
}

// Errorf reports an error.
func (l *Log) Errorf(pos Pos, format string, args ...any) {
	l.isInvalid = true
	l.add(Diagnostic{Severity: Error, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// Notef adds a note to the last error or warning.
func (l *Log) Notef(pos Pos, format string, args ...any) {
	if !l.dropNotes {
		l.diagnostics = append(l.diagnostics, Diagnostic{Severity: Note, Pos: l.Plain(pos), Message: fmt.Sprintf(format, args...)})
	}
}

// Remarkf reports a note that stands by itself, and that no flag makes an error.
func (l *Log) Remarkf(pos Pos, format string, args ...any) {
	l.add(Diagnostic{Severity: Note, Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// add keeps d unless it repeats an earlier diagnostic, as the uses of a macro's
// argument do, or there are too many errors already.
func (l *Log) add(d Diagnostic) {
	d.Pos = l.Plain(d.Pos)
	l.dropNotes = l.seen[d] || l.errors >= MaxErrors
	if l.dropNotes {
		return
	}
	l.seen[d] = true
	l.diagnostics = append(l.diagnostics, d)
	if d.Severity == Error {
		l.errors++
	}
}

// Clear forgets the diagnostics so far, once they have been printed.
func (l *Log) Clear() { l.diagnostics, l.errors = nil, 0 }

// Restart forgets the diagnostics and the pragmas so far, for the unit to be read again.
func (l *Log) Restart() {
	l.Clear()
	l.stretches, l.pushed, l.isInvalid = nil, nil, false
}

// IsInvalid reports whether there has been an error other than a warning that is made one.
func (l *Log) IsInvalid() bool { return l.isInvalid }

// Failed reports whether there has been an error.
func (l *Log) Failed() bool { return l.errors > 0 }

// Diagnostics returns what has been reported, in order.
func (l *Log) Diagnostics() []Diagnostic { return l.diagnostics }
