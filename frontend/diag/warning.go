package diag

import (
	"fmt"
	"slices"
	"strings"
)

// Options says what becomes of warnings. The zero value shows those that gcc shows by default.
type Options struct {
	Silent         bool            // -w
	AsErrors       bool            // -Werror
	PedanticErrors bool            // -pedantic-errors: it is an error to break a rule of ISO C
	Disabled       map[string]bool // -Wno-NAME, and -WNAME for false
	Fatal          map[string]bool // -Werror=NAME, and -Wno-error=NAME for false
}

// Set applies a flag of the -W family, given without the "-W".
func (o *Options) Set(flag string) {
	if o.Disabled == nil {
		o.Disabled, o.Fatal = map[string]bool{}, map[string]bool{}
	}
	flag, off := strings.CutPrefix(flag, "no-")
	if flag == "error" {
		o.AsErrors = !off
		return
	}
	if flag == "error-implicit-function-declaration" {
		flag = "error=implicit-function-declaration"
	}
	flag, isAboutErrors := strings.CutPrefix(flag, "error=")
	for _, name := range namedBy(flag) {
		if isAboutErrors {
			o.Fatal[name] = !off
		}
		if !isAboutErrors || !off {
			o.Disabled[name] = off || strings.HasSuffix(flag, "=0")
		}
	}
}

// namedBy returns the warnings that a flag such as -Wformat=2 stands for.
func namedBy(flag string) []string {
	switch name, level, _ := strings.Cut(flag, "="); {
	case name == "implicit":
		return []string{"implicit-int", "implicit-function-declaration"}
	case name == "format" && level == "2":
		return []string{"format", "format-extra-args", "format-security", "format-nonliteral"}
	case name == "format":
		return []string{"format", "format-extra-args"}
	default:
		return []string{name}
	}
}

// Has reports whether there is a warning that -WFLAG is about.
func Has(flag string) bool { return defaultOf(namedBy(flag)[0]) != unknown }

// A presence says what becomes of a warning that no flag names.
type presence uint8

const (
	unknown presence = iota
	shown
	hidden // unless it is a violation, and -pedantic is given
)

func defaultOf(name string) presence {
	switch name {
	case "attributes", "attribute-warning", "compare-distinct-pointer-types", "cpp", "endif-labels",
		"discarded-array-qualifiers", "discarded-qualifiers",
		"excess-initializers", "extra-tokens", "format", "format-extra-args", "implicit-function-declaration", "implicit-int",
		"incompatible-pointer-types", "inline", "int-conversion", "macro-redefined", "multichar", "null-character",
		"old-style-declaration", "overflow", "pragmas", "return-type", "switch-outside-range", "tentative-definition-array",
		"undefined-internal", "unknown-escape-sequence", "unused-result", "varargs", "visibility":
		return shown
	case "pedantic", "declaration-after-statement", "format-nonliteral", "format-security", "long-long", "main",
		"overlength-strings", "pointer-arith", "pointer-sign", "variadic-macros", "vla":
		return hidden
	}
	return unknown
}

func isAboutExtension(name string) bool {
	return defaultOf(name) == hidden && !strings.HasPrefix(name, "format")
}

// Warnf reports a warning, unless it is switched off or lies in a system header.
// The name is gcc's for the warning, without the "-W".
func (l *Log) Warnf(pos Pos, name, format string, args ...any) {
	l.warnf(pos, name, false, format, args...)
}

// Violationf is Warnf for what gcc accepts although it breaks a rule of ISO C.
// -pedantic shows all of these, and -pedantic-errors makes errors of them.
func (l *Log) Violationf(pos Pos, name, format string, args ...any) {
	l.warnf(pos, name, !l.excused[pos], format, args...)
}

func (l *Log) warnf(pos Pos, name string, isViolation bool, format string, args ...any) {
	ignore, fatal := l.treatment(pos, name, isViolation)
	if ignore || l.options.Silent || l.excused[pos] && isAboutExtension(name) || l.InSystemHeader(pos) {
		l.dropNotes = true
		return
	}
	severity := Warning
	if fatal {
		severity = Error
	}
	l.add(Diagnostic{severity, pos, fmt.Sprintf(format, args...), name})
}

// IsPedantic reports whether -pedantic is given.
func (l *Log) IsPedantic() bool {
	disabled, isSet := l.options.Disabled["pedantic"]
	return isSet && !disabled
}

// NeedsExcuses reports whether a warning is on that [Log.Excuse] has an effect on.
func (l *Log) NeedsExcuses() bool {
	for name, disabled := range l.options.Disabled {
		if !disabled && isAboutExtension(name) {
			return true
		}
	}
	return false
}

// Excuse allows extensions at pos, as __extension__ and the macros of system headers do.
func (l *Log) Excuse(pos Pos) { l.excused[pos] = true }

// An Override is a stretch of source in which a pragma decides what becomes of a warning.
type Override struct {
	Name          string
	Ignore, Fatal bool
	From, To      Pos // To is zero while the stretch is open
}

// Override puts o in force, over any earlier one. The caller may close it later.
func (l *Log) Override(o *Override) { l.overrides = append(l.overrides, o) }

// treatment says what becomes of a warning at pos. With isViolation, it is about a rule of ISO C.
func (l *Log) treatment(pos Pos, name string, isViolation bool) (ignore, fatal bool) {
	for _, o := range slices.Backward(l.overrides) {
		if o.Name == name && l.isReadBefore(o.From, pos) && (o.To == 0 || l.isReadBefore(pos, o.To)) {
			return o.Ignore, o.Fatal
		}
	}
	disabled, isSet := l.options.Disabled[name]
	switch {
	case isSet || defaultOf(name) != hidden:
	case isViolation && name != "pedantic":
		ignore, fatal = l.treatment(pos, "pedantic", true)
		if own, isSet := l.options.Fatal[name]; isSet {
			fatal = own
		}
		return ignore, fatal
	default:
		disabled = true
	}
	fatal, isSet = l.options.Fatal[name]
	return disabled, fatal || !isSet && (l.options.AsErrors || isViolation && l.options.PedanticErrors && l.IsPedantic())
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
