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
	overrides   []*Override
	excused     map[Pos]bool
}

// NewLog returns an empty Log.
func NewLog(options Options) *Log {
	return &Log{options: options, seen: map[Diagnostic]bool{}, excused: map[Pos]bool{}}
}

// Errorf reports an error.
func (l *Log) Errorf(pos Pos, format string, args ...any) {
	l.add(Diagnostic{Severity: Error, Pos: pos, Message: fmt.Sprintf(format, args...)})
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
	l.seen[d] = true
	l.diagnostics = append(l.diagnostics, d)
	if d.Severity == Error {
		l.errors++
	}
}

// Clear forgets the diagnostics so far, once they have been printed.
func (l *Log) Clear() { l.diagnostics, l.errors = nil, 0 }

// Failed reports whether there has been an error.
func (l *Log) Failed() bool { return l.errors > 0 }

// Diagnostics returns what has been reported, in order.
func (l *Log) Diagnostics() []Diagnostic { return l.diagnostics }
