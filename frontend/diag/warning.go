package diag

import "fmt"

// Warnf reports a warning, unless it is switched off or comes from a system header.
// The name is gcc's for the warning, without the "-W".
func (l *Log) Warnf(pos Pos, name, format string, args ...any) {
	l.warnf(pos, name, false, format, args...)
}

// Violationf is Warnf for what gcc accepts although it breaks a rule of ISO C.
// -pedantic shows all of these, and -pedantic-errors makes errors of them.
func (l *Log) Violationf(pos Pos, name, format string, args ...any) {
	l.warnf(pos, name, !l.excused[l.Plain(pos)], format, args...)
}

func (l *Log) warnf(pos Pos, name string, isViolation bool, format string, args ...any) {
	if l.dropNotes = l.options.Silent || l.InSystemHeader(pos); l.dropNotes {
		return
	}
	r := rowOf(name)
	isSpared := r.presence == pedantic && l.excused[l.Plain(pos)] || !r.inSystemMacros && l.InSystemMacro(pos)
	switch t := l.treatment(pos, name, isViolation); {
	case t == ignored || isSpared:
		l.dropNotes = true
	case t == fatal:
		l.add(Diagnostic{Error, pos, fmt.Sprintf(format, args...), name})
	default:
		l.add(Diagnostic{Warning, pos, fmt.Sprintf(format, args...), name})
	}
}

// Level returns the level at which a flag or a pragma asks for a warning, anywhere in the unit.
// It is 0 if none does, even for a warning that is on by default.
func (l *Log) Level(name string) int {
	if !l.HasRequests() {
		return 0
	}
	if level := l.options.level(name); level > 0 {
		return level
	}
	return l.pragmaLevels[name]
}

// Asks reports whether a flag or a pragma asks for any of these warnings.
func (l *Log) Asks(names ...string) bool {
	for _, name := range names {
		if l.Level(name) > 0 {
			return true
		}
	}
	return false
}

// HasRequests reports whether there is any flag or pragma that may ask for a warning.
func (l *Log) HasRequests() bool {
	return !l.options.Silent && len(l.options.Levels)+len(l.pragmaLevels) > 0
}

// IsPedantic reports whether -pedantic is given.
func (l *Log) IsPedantic() bool { return l.options.Levels["pedantic"] > 0 }

// NeedsExcuses reports whether a warning is named that [Log.Excuse] has an effect on.
func (l *Log) NeedsExcuses() bool {
	for name, level := range l.options.Levels {
		if level > 0 && rowOf(name).presence == pedantic {
			return true
		}
	}
	return false
}

// Excuse allows extensions at pos, as __extension__ and the macros of system headers do.
func (l *Log) Excuse(pos Pos) { l.excused[l.Plain(pos)] = true }

// A treatment is what becomes of a warning at some place.
type treatment uint8

const (
	ignored treatment = iota
	reported
	fatal
)

// treatment says what becomes of a warning at pos. With isViolation, it is about a rule of ISO C.
func (l *Log) treatment(pos Pos, name string, isViolation bool) treatment {
	if t, isSet := l.pragmasAt(pos)[name]; isSet {
		return t
	}
	o, presence := &l.options, rowOf(name).presence
	_, isNamed := o.Levels[name]
	isFatal := o.AsErrors || isViolation && o.PedanticErrors && l.IsPedantic()
	switch {
	case o.level(name) > 0 || !isNamed && presence == shown:
	case !isNamed && isViolation && name != "pedantic":
		t := l.treatment(pos, "pedantic", true)
		if t == ignored {
			return ignored
		}
		isFatal = t == fatal
	default:
		return ignored
	}
	if own, isSet := o.isFatal(name); isSet {
		isFatal = own
	}
	if isFatal {
		return fatal
	}
	return reported
}
