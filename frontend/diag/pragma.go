package diag

import (
	"maps"
	"slices"
	"sort"
)

// A stretch is a part of the source in which the same #pragma GCC diagnostic are in force. It ends where the next begins.
type stretch struct {
	from       Pos
	treatments map[string]treatment // never changed
}

// Pragma obeys "#pragma GCC diagnostic VERB "-WFLAG"" from pos on. Calls must come in the order of reading.
func (l *Log) Pragma(pos Pos, verb, flag string) {
	var current map[string]treatment
	if n := len(l.stretches); n > 0 {
		current = l.stretches[n-1].treatments
	}
	switch last := len(l.pushed) - 1; {
	case verb == "push":
		l.pushed = append(l.pushed, current)
		return
	case verb == "pop" && last >= 0:
		current, l.pushed = l.pushed[last], l.pushed[:last]
	case verb == "pop":
		current = nil
	case verb == "ignored" && Has(flag):
		current = l.withTreatment(current, flag, ignored)
	case verb == "warning" && Has(flag):
		current = l.withTreatment(current, flag, reported)
	case verb == "error" && Has(flag):
		current = l.withTreatment(current, flag, fatal)
	default:
		return
	}
	l.stretches = append(l.stretches, stretch{l.Plain(pos), current})
}

// withTreatment returns a copy of old in which the warnings of a flag get treatment t.
// As in gcc, a pragma can turn a whole group on, but not off.
func (l *Log) withTreatment(old map[string]treatment, flag string, t treatment) map[string]treatment {
	treatments := map[string]treatment{}
	maps.Copy(treatments, old)
	var asked Options
	if asked.Set(flag); t == ignored {
		for name := range asked.Levels {
			treatments[name] = t
		}
		return treatments
	}
	for i := range table {
		name := table[i].name
		if level := asked.level(name); level > 0 {
			treatments[name], l.pragmaLevels[name] = t, level
		}
	}
	return treatments
}

// pragmasAt returns what pragmas say at pos.
func (l *Log) pragmasAt(pos Pos) map[string]treatment {
	n := 0
	if m := l.markOf(pos); m.isPinned {
		n = int(m.stretches)
	} else if len(l.stretches) > 0 {
		here := l.readingOrder(m.at)
		n = sort.Search(len(l.stretches), func(i int) bool { return slices.Compare(l.readingOrder(l.stretches[i].from), here) > 0 })
	}
	if n == 0 {
		return nil
	}
	return l.stretches[n-1].treatments
}

// readingOrder returns a key that sorts positions in the order in which the preprocessor meets them.
func (l *Log) readingOrder(pos Pos) (inclusions []Pos) {
	for ; pos != 0; pos = l.FileOf(pos).IncludedAt {
		if inclusions = append(inclusions, pos); l.FileOf(pos).Forced {
			inclusions = append(inclusions, 0)
		}
	}
	slices.Reverse(inclusions)
	return inclusions
}
